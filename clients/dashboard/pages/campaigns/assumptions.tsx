import type { ReactNode } from 'react';

export function Assumptions({ assumptions }: { assumptions: readonly string[] }): ReactNode {
  return (
    <details>
      <summary>What the forecast assumes</summary>
      <ul>
        {assumptions.map((assumption) => (
          <li key={assumption}>{assumption}</li>
        ))}
      </ul>
    </details>
  );
}
