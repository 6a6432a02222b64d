const LINKEDIN_HOST = /(^|\.)(linkedin|licdn)\.com$/;

const isLinkedIns = ({ protocol, hostname, port }: URL): boolean =>
  protocol === 'https:' && port === '' && LINKEDIN_HOST.test(hostname);

/**
 * Where a file may be sent, given the URL in LinkedIn's response: to the account's own origin, or to a LinkedIn host over https.
 * An account whose origin is not LinkedIn, such as one in the sandbox, reaches nothing but that origin.
 */
export function allowedUploadAddress(address: string, origin: string): URL | undefined {
  if (!URL.canParse(address)) return undefined;
  const [url, own] = [new URL(address), new URL(origin)];
  if (url.username || url.password || !['http:', 'https:'].includes(url.protocol)) return undefined;
  return url.origin === own.origin || (isLinkedIns(own) && isLinkedIns(url)) ? url : undefined;
}
