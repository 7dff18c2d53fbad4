// How much of a PDF Pechat reads. Each limit has its own error and a row in docs/limits.md.

export const MAX_NESTING = 100;
export const MAX_OBJECTS = 2_000_000;
export const MAX_REVISIONS = 10_000;
export const MAX_SIGNATURES = 1_000;
/** Of all the objects that are read from one file, counted roughly in words of memory. */
export const MAX_READING_COST = 40_000_000;
/** Of one object's own text, without its stream. */
export const MAX_OBJECT_SIZE = 32 * 1024 * 1024;
/** Of one stream that must be understood, once unpacked. Pictures are never unpacked. */
export const MAX_STREAM_SIZE = 128 * 1024 * 1024;
/** Of all the streams that are unpacked for one document. */
export const MAX_UNPACKED_SIZE = 1024 * 1024 * 1024;

/** Of the streams that PDFium is given at once, as they are stored. */
export const MAX_EXCERPT_SIZE = 128 * 1024 * 1024;
/** Of one picture on a page that is drawn: A3 at 600 dots to the inch, with room to spare. */
export const MAX_PICTURE_PIXELS = 150_000_000;
/** Of one drawing. */
export const MAX_DRAWN_PIXELS = 9_000_000;
export const MAX_DRAWING_MEMORY = 768 * 1024 * 1024;
/** In milliseconds, for one page, and for all the later changes of one file. */
export const DRAWING_DEADLINE = 20_000;
export const MAX_DRAWING_TIME = 120_000;
