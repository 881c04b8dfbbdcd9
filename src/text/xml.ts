import { escapeUnit } from "./quote.ts";

// biome-ignore lint/suspicious/noControlCharactersInRegex: XML 1.0 cannot hold these, even as references
const FORBIDDEN = /[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff\p{Surrogate}]/gu;

/** Text for an XML or HTML element or quoted attribute. */
export function escapeXml(text: string): string {
  return text.replace(FORBIDDEN, escapeUnit).replace(/[&<>"'\t\n\r]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}
