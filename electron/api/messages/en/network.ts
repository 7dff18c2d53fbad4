export const errors = {
  'network-failed': 'Could not reach {url} ({reason}). Check the address, the connection and the proxy.',
  'network-forbidden': 'Pechat does not connect to {url}: it is a link-local or reserved address.',
  'network-proxy-kind':
    'The system reaches {url} through a {kind} proxy, which Pechat cannot use. Name an HTTP proxy in the settings.',
  'network-proxy-unauthorised':
    'The proxy wants a user name and password before it lets Pechat reach {url} (HTTP 407). Check those in the proxy’s address.',
  'network-redirects': '{url} redirected more than {limit} times.',
  'network-status': '{url} answered with the HTTP error {status}.',
  'network-timeout': '{url} did not answer within {seconds} seconds.',
  'network-too-large':
    'The answer from {url} is larger than the {limit, number} bytes that Pechat downloads.',
  'network-unauthorised': '{url} refused access. Check the user name and password.',
  'network-url': '“{url}” is not an HTTP or HTTPS address.',
  'status-ldap-only':
    'Its revocation list is published only over LDAP, which Pechat does not use. Ask its authority for the list, and import it.',
  'status-offline': 'Go online, or import its authority’s current revocation list.',
  'status-unusable':
    'The answer from {url} is out of date, is not about it, or has a signature that cannot be relied on.',
} as const;
