// Schema version 2.

/** Version 1 guessed the code page of a text that declares one, so such documents wait to be indexed again. */
export const SECOND_SCHEMA = `
CREATE TABLE stale_texts (document INTEGER PRIMARY KEY REFERENCES documents ON DELETE CASCADE) STRICT;

INSERT INTO stale_texts
SELECT DISTINCT document FROM service_attributes JOIN implementations ON key = implementation
WHERE position = 0 AND (media_type LIKE 'text/%' OR media_type IN (
  'application/xml', 'application/octet-stream', 'application/pkcs7-mime', 'application/msword',
  'application/vnd.ms-excel', 'message/rfc822'));`;
