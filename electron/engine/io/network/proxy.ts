import type { ProxyEnv } from 'node:http';
import { systemProxyFor } from './system-proxy.ts';

const PROXY_VARIABLES = ['http_proxy', 'HTTP_PROXY', 'https_proxy', 'HTTPS_PROXY'] as const;

/** `setting` is an address or `none`; without it the environment decides. */
function proxyEnvironment(setting: string | undefined): ProxyEnv | undefined {
  if (setting === 'none') return undefined;
  if (setting) return { http_proxy: setting, https_proxy: setting };
  const environment = { ...process.env };
  for (const name of PROXY_VARIABLES) {
    const address = environment[name]?.trim();
    // curl takes a bare `host:port` for an HTTP proxy; Node would ignore it.
    if (address) environment[name] = address.includes('://') ? address : `http://${address}`;
  }
  return environment;
}

/** The setting decides, then the environment, then the system. */
export async function proxyFor(
  url: URL,
  setting: string | undefined,
  signal?: AbortSignal,
): Promise<ProxyEnv | undefined> {
  const isNamed = setting || PROXY_VARIABLES.some((name) => process.env[name]?.trim());
  return proxyEnvironment(isNamed ? setting : ((await systemProxyFor(url, signal)) ?? 'none'));
}
