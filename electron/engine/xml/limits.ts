// How much XML is read. docs/xml.md states these limits.

export const MAX_XML_SIZE = 128 * 1024 * 1024;
export const MAX_XML_DEPTH = 200;
/** Elements, attributes, texts, comments and processing instructions together. */
export const MAX_XML_NODES = 4_000_000;
/** Of one element, with the namespaces that are declared on it and above it. */
export const MAX_XML_ATTRIBUTES = 1000;
