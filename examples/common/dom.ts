export type Child = Node | string | false | undefined;

/** Strings become text nodes, so names from files are never taken for markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter((child) => child !== false && child !== undefined));
  return made;
}

export function byId<Found extends HTMLElement = HTMLElement>(id: string): Found {
  return document.getElementById(id) as Found;
}

/** To one decimal, with a true minus sign. */
export function signed(value: number): string {
  return Number(value.toFixed(1)).toFixed(1).replace('-', '−');
}
