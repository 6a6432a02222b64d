import { navigate } from 'wouter/use-hash-location';

const pageInView = (): string | undefined => location.hash.split('?')[0];

/** Call this before a request. The returned function opens the result's page, unless the user has navigated away. */
export function resultOpener(): (path: string) => void {
  const from = pageInView();
  return (path) => {
    if (pageInView() === from) navigate(path);
  };
}
