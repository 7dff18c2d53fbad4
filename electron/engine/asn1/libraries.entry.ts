// PKI.js and ASN1.js, bundled apart from the engine so that only work which builds something reads them.
export * as asn1js from 'asn1js';
export * as pkijs from 'pkijs';
