import type { ComponentProps, ReactNode } from 'react';
import { parseLabels } from '@/lib/events/labels';
import { CONDITION_LABEL } from '@/lib/run/status';
import { VERDICTS } from '@/lib/run/verdict';
import { useSnapshot } from '../live/use-live';
import { SearchField, Select, type Option } from '../ui/fields';
import { setParams, useParam, useSettled, useUrlState } from '../ui/use-url';
import type { RunsQuery } from './use-runs';

const VERDICT_OPTIONS: Option[] = [
  ['', 'Any verdict'],
  ...VERDICTS.map((verdict): Option => [verdict, CONDITION_LABEL[verdict]]),
];

/** A label being typed, kept in the address. A value alone is taken for a build. */
export function useLabelFilter(): { label: string | undefined; field: ComponentProps<typeof SearchField> } {
  const [value, onChange] = useUrlState('label');
  const typed = useSettled(value).trim();
  const label = typed.includes('=') ? typed : `build=${typed}`;
  const isUsable = typed !== '' && typeof parseLabels([label]) !== 'string';
  return { label: isUsable ? label : undefined, field: { label: 'Label, as build=4711', value, onChange } };
}

/** The filters above a list of runs. On a store's own page, `fixedStore` takes the place of the first. */
export function useRunFilters(fixedStore?: string): { query: RunsQuery; fields: ReactNode; isFiltered: boolean } {
  const stores = useSnapshot((snapshot) => snapshot.stores) ?? [];
  const [store, askedVerdict] = [useParam('store') ?? '', useParam('verdict')];
  const verdict = VERDICTS.find((known) => known === askedVerdict) ?? '';
  const { label, field } = useLabelFilter();
  const storeOptions: Option[] = [['', 'Any store'], ...stores.map(({ id, name }): Option => [id, name])];
  // A forgotten store is on no list, but its runs are kept.
  if (!storeOptions.some(([id]) => id === store)) storeOptions.push([store, store]);

  const fields = (
    <>
      {!fixedStore && (
        <Select
          label="Store"
          className="w-44"
          options={storeOptions}
          value={store}
          onChange={(id) => setParams({ store: id })}
        />
      )}
      <Select
        label="Verdict"
        className="w-36"
        options={VERDICT_OPTIONS}
        value={verdict}
        onChange={(chosen) => setParams({ verdict: chosen })}
      />
      <SearchField {...field} />
    </>
  );
  return {
    query: { store: fixedStore ?? store, verdict, label },
    fields,
    isFiltered: Boolean(store || verdict || label),
  };
}
