// Large libraries, loaded when the first file needs them.

export function loadHdf5(): Promise<typeof import('h5wasm')> {
  return import('h5wasm');
}

export function loadNetcdf3(): Promise<typeof import('netcdfjs')> {
  return import('netcdfjs');
}

export function loadGeoTiff(): Promise<Pick<typeof import('geotiff'), 'fromArrayBuffer'>> {
  return import('geotiff');
}
