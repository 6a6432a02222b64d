import { createContext, type ReactNode, use } from 'react';
import type { GivenStep } from '../../../../core/outreach/sequence.js';
import { ChosenFiles, FileInput, storeFile, UnattachedFile } from '../../ui/attachments.js';
import { DraftContext } from '../../ui/draft.js';
import { describeError } from '../../ui/errors.js';

// While a file uploads, its step's attachments hold a marker. The marker moves with the step and survives a reload.

interface Upload {
  name: string;
  /** Distinguishes two files with the same name. */
  began: number;
  failure?: string;
}

const MARKER = 'upload:';
const markerOf = (upload: Upload): string => MARKER + JSON.stringify(upload);
const isMarker = (id: string): boolean => id.startsWith(MARKER);

/** Updates the latest state of the sequence, even if its form is no longer on the page. */
export const ChangeSequence = createContext((_change: (steps: GivenStep[]) => GivenStep[]): void => {});

function withFileReplaced(steps: GivenStep[], marker: string, id: string): GivenStep[] {
  return steps.map((step) => {
    if (step.type === 'message' && step.attachments?.includes(marker))
      return { ...step, attachments: step.attachments.map((one) => (one === marker ? id : one)) };
    if (step.type !== 'branch') return step;
    const [onTrue, onFalse] = [step.onTrue, step.onFalse].map(
      (arm) => arm && withFileReplaced(arm, marker, id),
    );
    return { ...step, onTrue, onFalse };
  });
}

export function lacksFile(steps: GivenStep[] = []): boolean {
  return steps.some((step) =>
    step.type === 'branch'
      ? lacksFile(step.onTrue) || lacksFile(step.onFalse)
      : step.type === 'message' && step.attachments?.some(isMarker),
  );
}

/** A file is stored as soon as it is chosen, and a submit of the form waits for that. */
export function StepFiles({ ids, onChange }: { ids: string[]; onChange(ids: string[]): void }): ReactNode {
  const draft = use(DraftContext);
  const changeSequence = use(ChangeSequence);
  const markers = ids.filter(isMarker);
  const stored = ids.filter((id) => !isMarker(id));
  async function attach(file: File, upload: Upload): Promise<void> {
    const id = await storeFile(file).catch((error: Error) =>
      markerOf({ ...upload, failure: describeError(error) }),
    );
    changeSequence((steps) => withFileReplaced(steps, markerOf(upload), id));
  }
  function choose(input: HTMLInputElement): void {
    const file = input.files?.[0];
    if (!file) return;
    input.value = '';
    const upload = { name: file.name, began: Date.now() };
    draft?.waitFor(attach(file, upload));
    onChange([...ids, markerOf(upload)]);
  }
  return (
    <>
      {stored.length > 0 && <ChosenFiles ids={stored} onChange={(kept) => onChange([...kept, ...markers])} />}
      {markers.map((marker) => (
        <UnattachedFile
          key={marker}
          {...(JSON.parse(marker.slice(MARKER.length)) as Upload)}
          isUploading={draft?.isUploading ?? false}
          onForget={() => onChange(ids.filter((id) => id !== marker))}
        />
      ))}
      <FileInput onChoose={choose} />
    </>
  );
}
