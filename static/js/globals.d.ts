// From Django's JavaScript catalogue and from htmx, which load as classic scripts.
declare function gettext(text: string): string;
declare function ngettext(singular: string, plural: string, count: number): string;
declare const htmx: {
  ajax(verb: string, path: string, context: object): Promise<void>;
  trigger(element: Element, name: string): void;
  process(element: Element): void;
  swap(target: Element, content: string, how: object): void;
};
declare function pgettext(context: string, text: string): string;
