import { useQuery } from '@tanstack/react-query';
import { useEffect, useState } from 'react';
import type { Bench, BenchesResponse } from '@/lib/lab/benches';
import { get } from '../live/http';

const ASK_MS = 300;
const PATIENCE_MS = 5000;

function askForBenches(): Promise<BenchesResponse> {
  const controller = new AbortController();
  const timeout = setTimeout(() => controller.abort(), PATIENCE_MS);
  return get<BenchesResponse>('/api/benches', {}, controller.signal).finally(() => clearTimeout(timeout));
}

interface Lab {
  /** Undefined until the wall has answered. */
  benches: Bench[] | undefined;
  problems: string[];
  /** Why the wall's own server is not heard from, while it is not. */
  error: Error | null;
}

/** The lab as the wall's server sees it. Without that server nothing is known of any bench, so all count as offline. */
export function useLab(): Lab {
  const { data, error, dataUpdatedAt, errorUpdatedAt } = useQuery({
    queryKey: ['benches'],
    queryFn: askForBenches,
    refetchInterval: ASK_MS,
    refetchIntervalInBackground: true,
    retry: false,
    // A bench that has not changed keeps its identity, and its tile is not drawn again.
    structuralSharing: true,
  });

  const [version, setVersion] = useState<string>();
  if (data && version === undefined) setVersion(data.version);
  const isUpgraded = data !== undefined && version !== undefined && data.version !== version;
  // This page's scripts went with the old version.
  useEffect(() => void (isUpgraded && window.location.reload()), [isUpgraded]);

  // Until there is an answer, each new try clears the error.
  const [lastError, setLastError] = useState(error);
  if (error && error !== lastError) setLastError(error);
  if (!data) return { benches: undefined, problems: [], error: lastError };

  if (!error) return { benches: data.benches, problems: data.problems, error };
  const lostMs = Math.max(0, errorUpdatedAt - dataUpdatedAt);
  return {
    benches: data.benches.map((bench) => ({ ...bench, online: false, silentMs: (bench.silentMs ?? 0) + lostMs })),
    problems: [`The wall's server is not answering, so this is the last known state. ${error.message}`],
    error,
  };
}
