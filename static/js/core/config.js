import { one } from "./dom.js";

/** What `study_page` in hazop/views/pages.py gave this page. @type {Record<string, any>} */
export const config = JSON.parse(one("#page").textContent ?? "{}");

export const canEdit = (config.role === "facilitator" || config.role === "editor") && !config.closed;

/**
 * An address within this study.
 * @param {string} path
 * @param {Record<string, string>} [query]
 */
export function studyUrl(path, query) {
  return config.base + path + (query ? `?${new URLSearchParams(query)}` : "");
}

/**
 * @param {string} path
 * @param {Record<string, string>} query
 * @returns {Promise<any>}
 */
export async function fetchJson(path, query) {
  const response = await fetch(studyUrl(path, query), {
    headers: { Accept: "application/json" },
    signal: AbortSignal.timeout(30_000),
  });
  if (!response.ok) throw new Error(String(response.status));
  return response.json();
}

/** Read each time, because signing in again in another tab changes it. */
export function csrfHeader() {
  return { "X-CSRFToken": document.cookie.match(/(?:^|; )csrftoken=([^;]*)/)?.[1] ?? "" };
}
