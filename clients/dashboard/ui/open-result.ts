import { navigate } from 'wouter/use-hash-location';

const pageInView = (): string | undefined => location.hash.split('?')[0];

/** Call it before a request. What it gives opens the result's page, unless the user has gone elsewhere while they waited. */
export function resultOpener(): (path: string) => void {
  const from = pageInView();
  return (path) => {
    if (pageInView() === from) navigate(path);
  };
}
