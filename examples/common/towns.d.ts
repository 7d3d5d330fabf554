declare module 'virtual:towns' {
  /** The largest first. */
  const towns: [name: string, longitude: number, latitude: number][];
  export default towns;
}
