// The namespaces of XML signatures, and of the messages that carry them.

export const DSIG = 'http://www.w3.org/2000/09/xmldsig#';
export const DSIG_11 = 'http://www.w3.org/2009/xmldsig11#';
export const DSIG_MORE = 'http://www.w3.org/2001/04/xmldsig-more#';
export const DSIG_MORE_2007 = 'http://www.w3.org/2007/05/xmldsig-more#';
export const EXCLUSIVE_C14N = 'http://www.w3.org/2001/10/xml-exc-c14n#';
export const FILTER_2 = 'http://www.w3.org/2002/06/xmldsig-filter2';
export const CRYPTOPRO = 'urn:ietf:params:xml:ns:cpxmlsec';

export const XADES_141 = 'http://uri.etsi.org/01903/v1.4.1#';
export const XADES = [
  'http://uri.etsi.org/01903/v1.1.1#',
  'http://uri.etsi.org/01903/v1.2.2#',
  'http://uri.etsi.org/01903/v1.3.2#',
  XADES_141,
];

export const WS_SECURITY =
  'http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-secext-1.0.xsd';
export const SOAP = ['http://schemas.xmlsoap.org/soap/envelope/', 'http://www.w3.org/2003/05/soap-envelope'];
export const SCHEMA_INSTANCE = 'http://www.w3.org/2001/XMLSchema-instance';

/** What a signature's own markup is written in. */
export const SIGNATURE_NAMESPACES = [
  ...[DSIG, DSIG_11, DSIG_MORE, DSIG_MORE_2007, EXCLUSIVE_C14N, FILTER_2, CRYPTOPRO, WS_SECURITY],
  ...XADES,
];
