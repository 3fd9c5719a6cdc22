export const THEME_KEY = 'syncscope.theme';

/** Runs before the first paint. `?theme=` is for a screen with no one at it, and wins over the stored choice. */
export const THEME_SCRIPT = `(function () {
  var theme = (/[?&]theme=(light|dark)/.exec(location.search) || [])[1];
  try { theme = theme || localStorage.getItem('${THEME_KEY}'); } catch (error) {}
  document.documentElement.setAttribute('data-theme', theme === 'light' ? 'light' : 'dark');
})();`;
