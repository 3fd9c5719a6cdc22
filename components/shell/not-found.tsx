'use client';

import { SearchX } from 'lucide-react';
import type { ReactNode } from 'react';
import { ButtonLink } from '../ui/button';
import { Empty } from '../ui/states';

export function NotFound({ title, children }: { title: string; children?: ReactNode }): ReactNode {
  const actions = (
    <>
      <ButtonLink href="/">All mediastores</ButtonLink>
      <ButtonLink href="/runs">All runs</ButtonLink>
    </>
  );
  return (
    <>
      <title>Not found · Syncscope</title>
      <Empty icon={SearchX} title={title} actions={actions}>
        {children}
      </Empty>
    </>
  );
}
