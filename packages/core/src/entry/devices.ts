/** The parts of a 32-bit `dev_t`, as Linux packs them. */
export function splitDevice(packed: number): { deviceMajor: number; deviceMinor: number } {
  return { deviceMajor: (packed >>> 8) & 0xfff, deviceMinor: (packed & 0xff) | ((packed >>> 20) << 8) };
}

export function packDevice(major: number, minor: number): number {
  return ((minor & 0xff) | (major << 8) | ((minor >> 8) << 20)) >>> 0;
}
