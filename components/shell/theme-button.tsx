import { Contrast } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '../ui/button';
import { writeStored } from '../ui/storage';
import { setParams } from '../ui/use-url';
import { THEME_KEY } from './theme';

function switchTheme(): void {
  const { dataset } = document.documentElement;
  dataset.theme = dataset.theme === 'light' ? 'dark' : 'light';
  writeStored(THEME_KEY, dataset.theme);
  setParams({ theme: null });
}

export function ThemeButton(): ReactNode {
  return <Button icon={Contrast} look="quiet" label="Switch theme" onClick={switchTheme} />;
}
