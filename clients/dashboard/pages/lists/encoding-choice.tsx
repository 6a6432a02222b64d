import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { ApiError } from '../../../../api/contract/client.js';
import { Check, Group } from '../../ui/form.js';

const LOCAL_ENCODINGS = {
  'windows-1252': 'Western European',
  'windows-1250': 'Central European',
  'windows-1251': 'Cyrillic',
  'windows-1253': 'Greek',
  'windows-1254': 'Turkish',
  'windows-1255': 'Hebrew',
  'windows-1256': 'Arabic',
  'windows-1257': 'Baltic',
  'windows-1258': 'Vietnamese',
  'windows-874': 'Thai',
  macintosh: 'Mac',
  shift_jis: 'Japanese',
  gb18030: 'Simplified Chinese',
  big5: 'Traditional Chinese',
  'euc-kr': 'Korean',
};
const WIDE_ENCODINGS = { 'utf-16le': 'Unicode, little-endian', 'utf-16be': 'Unicode, big-endian' };
const SAMPLE_BYTES = 64 * 1024;
const LINE_FEED = 10;

export const isUndecodable = (error: unknown): boolean =>
  error instanceof ApiError && 'encoding' in error.fields;

/** The first few cells that tell one encoding from another. Undefined if the sample is not valid in this one. */
function namesIn(sample: Uint8Array, encoding: string): string | undefined {
  try {
    const text = new TextDecoder(encoding, { fatal: true }).decode(sample, { stream: true });
    const lines = text.split(/[\r\n]+/);
    const people = lines.filter((line) => /linkedin\.com/i.test(line));
    const cells = [...people, ...lines].flatMap((line) => line.split(/[,;\t|"]/)).filter(Boolean);
    const telling = cells.filter((cell) => /\P{ASCII}/u.test(cell));
    const shown = [...new Set(telling.length > 0 ? telling : cells)].slice(0, 4);
    return shown.map((cell) => cell.slice(0, 30)).join(' · ');
  } catch {
    return undefined;
  }
}

async function readingsOf(file: File): Promise<{ encoding: string; label: string }[]> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const isWide = bytes.subarray(0, 20).includes(0);
  const firstAccent = bytes.findIndex((byte) => byte > 127);
  const start = isWide ? 0 : bytes.lastIndexOf(LINE_FEED, firstAccent) + 1;
  return Object.entries(isWide ? WIDE_ENCODINGS : LOCAL_ENCODINGS).flatMap(([encoding, language]) => {
    const names = namesIn(bytes.subarray(start, start + SAMPLE_BYTES), encoding);
    return names ? { encoding, label: `${names} (${language}, ${encoding})` } : [];
  });
}

interface EncodingChoiceProps {
  file: File;
  value: string | undefined;
  onChange(encoding: string): void;
}

/** Shows a file's names in each usual encoding. None is chosen beforehand, since only the owner can tell which is right. */
export function EncodingChoice({ file, value, onChange }: EncodingChoiceProps): ReactNode {
  const { data: readings = [] } = useQuery({
    queryKey: ['encodings', file.name, file.size, file.lastModified],
    queryFn: () => readingsOf(file),
    staleTime: 'static',
    refetchInterval: false,
  });
  return (
    <Group label="Which of these spells the names correctly?" path="encoding">
      <div>
        {readings.map(({ encoding, label }) => (
          <div key={encoding}>
            <Check
              type="radio"
              name="encoding"
              label={label}
              checked={encoding === value}
              onChange={() => onChange(encoding)}
            />
          </div>
        ))}
      </div>
    </Group>
  );
}
