import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Refusal } from './api.js';

export interface Action {
  /** Does the work unless another is under way, and shows what it resolves to, or why it failed. */
  start(work: () => Promise<string>): void;
  readonly feedback: JSX.Element;
}

export function useAction(): Action {
  const [status, setStatus] = useState({ kind: 'done', text: '' });
  const start = (work: () => Promise<string>): void => {
    if (status.kind === 'busy') return;
    setStatus({ kind: 'busy', text: 'Working…' });
    work().then(
      (text) => setStatus({ kind: 'done', text }),
      (error: unknown) =>
        setStatus({
          kind: 'error',
          text: error instanceof Refusal ? error.message : 'The lab did not answer.',
        }),
    );
  };
  const feedback = (
    <p class={`feedback ${status.kind}`} role="status">
      {status.text}
    </p>
  );
  return { start, feedback };
}
