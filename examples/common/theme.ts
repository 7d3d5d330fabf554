// The system's theme, until the user picks the other one. The controls follow `color-scheme` by themselves.
const system = matchMedia('(prefers-color-scheme: dark)');
const listeners = new Set<() => void>();

export function isDark(): boolean {
  const picked = sessionStorage.getItem('theme');
  return picked ? picked === 'dark' : system.matches;
}

export function toggleTheme(): void {
  sessionStorage.setItem('theme', isDark() ? 'light' : 'dark');
  apply();
}

export function onThemeChange(listener: () => void): void {
  listeners.add(listener);
}

function apply(): void {
  document.documentElement.style.colorScheme = isDark() ? 'dark' : 'light';
  for (const listener of listeners) listener();
}

system.addEventListener('change', apply);
apply();
