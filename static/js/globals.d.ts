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

/** Until the server has a record, its id is its key. */
type Id = number | string;
/** By kind. scripts/record_types.py fills it in from the kinds. */
// biome-ignore lint/suspicious/noEmptyInterface: it is merged with the generated one
interface RecordFields {}
/** A record of one kind. A kind that is known only at run time may have any field. */
type RecordOf<K extends string> = { $kind: string; id: Id; key: string } & (K extends keyof RecordFields
  ? RecordFields[K] & { version: number }
  : // biome-ignore lint/suspicious/noExplicitAny: as said above
    Record<string, any>);
