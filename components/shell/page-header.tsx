import type { ReactNode } from 'react';

interface PageHeaderProps {
  title: string;
  /** Beside the title. */
  chips?: ReactNode;
  /** Under it. */
  about?: ReactNode;
  children?: ReactNode;
}

export function PageHeader({ title, chips, about, children }: PageHeaderProps): ReactNode {
  return (
    <div className="flex flex-wrap items-center justify-between">
      <title>{`${title} · Syncscope`}</title>
      <div className="mr-4 min-w-0 flex-1 basis-80 py-1">
        <div className="cluster">
          <h1 className="max-w-full truncate pr-1 text-xl font-semibold tracking-tight">
            <bdi>{title}</bdi>
          </h1>
          {chips}
        </div>
        {about && <p className="mt-0.5 break-words sm:truncate normal-nums text-muted">{about}</p>}
      </div>
      <div className="ml-auto max-w-full py-1">
        <div className="cluster justify-end">{children}</div>
      </div>
    </div>
  );
}
