/** `on`, `once` and `off` in MapLibre's manner, without importing it. */
export class Emitter<Events extends object> {
  private readonly listeners = new Map<keyof Events, Map<(event: never) => void, { once: boolean }>>();

  /** Calls a listener for each event of a type. */
  on<Type extends keyof Events>(type: Type, listener: (event: Events[Type]) => void): this {
    return this.listen(type, listener, false);
  }

  /** Without a listener, gives a promise of the next such event. */
  once<Type extends keyof Events>(type: Type): Promise<Events[Type]>;
  /** Calls a listener for the next such event only. */
  once<Type extends keyof Events>(type: Type, listener: (event: Events[Type]) => void): this;
  once<Type extends keyof Events>(type: Type, listener?: (event: Events[Type]) => void): this | Promise<Events[Type]> {
    return listener ? this.listen(type, listener, true) : new Promise((resolve) => this.listen(type, resolve, true));
  }

  /** Removes a listener. */
  off<Type extends keyof Events>(type: Type, listener: (event: Events[Type]) => void): this {
    this.listeners.get(type)?.delete(listener);
    return this;
  }

  /** @internal Tells whether anyone listened. */
  protected emit<Type extends keyof Events>(type: Type, event: Events[Type]): boolean {
    const listeners = [...(this.listeners.get(type) ?? [])];
    for (const [listener, { once }] of listeners) {
      if (once) this.listeners.get(type)?.delete(listener);
      try {
        listener(event as never);
      } catch (error) {
        reportError(error); // A listener's fault must not pass for a failed load.
      }
    }
    return listeners.length > 0;
  }

  private listen(type: keyof Events, listener: (event: never) => void, once: boolean): this {
    this.listeners.set(type, (this.listeners.get(type) ?? new Map()).set(listener, { once }));
    return this;
  }
}
