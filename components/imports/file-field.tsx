import type { ReactNode } from 'react';

export function FileField({
  label,
  onChange,
}: {
  label: string;
  onChange: (file: File | undefined) => void;
}): ReactNode {
  return (
    <label>
      <span className="mb-1 block font-medium">{label}</span>
      <input
        type="file"
        onChange={(event) => onChange(event.target.files?.[0])}
        className="w-full cursor-pointer rounded-lg border border-dashed border-edge p-3 text-muted file:mr-3 file:h-target file:cursor-pointer file:rounded-lg file:border file:border-solid file:border-line file:bg-raised file:px-3 file:font-medium file:text-ink"
      />
    </label>
  );
}
