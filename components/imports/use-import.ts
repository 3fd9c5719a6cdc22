import { useRouter } from 'next/navigation';
import { plural } from '@/lib/format/numbers';
import { commands } from '../live/commands';
import { runHref, storeHref } from '../ui/links';
import { showToast } from '../ui/toast';

/** Imports a file, then opens its run or, if it holds several, the list of them. */
export function useImport(): (file: File, qnx?: string) => Promise<void> {
  const router = useRouter();
  return async (file, qnx) => {
    const { store, operation_id: run, runs } = await commands.importFile(file, qnx);
    showToast(`Imported ${plural(runs, 'run')} from ${file.name}`, 'success');
    router.push(runs === 1 && run !== null ? runHref(run) : storeHref(store));
  };
}
