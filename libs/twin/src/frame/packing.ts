/** Numbers in single precision as text, for the store. It takes a quarter of the room that JSON would. */
export const packed = (values: ArrayLike<number>): string =>
  Buffer.from(Float32Array.from(values).buffer).toString('base64');

export const unpacked = (text: string): Float32Array =>
  new Float32Array(Uint8Array.from(Buffer.from(text, 'base64')).buffer);

/** A few characters that change with any change of some plain data: two 32-bit FNV hashes of its JSON. */
export function fingerprintOf(data: unknown): string {
  const text = JSON.stringify(data);
  let [forwards, backwards] = [0x811c9dc5, 0x811c9dc5];
  for (let i = 0; i < text.length; i++) {
    forwards = Math.imul(forwards ^ text.charCodeAt(i), 0x01000193);
    backwards = Math.imul(backwards ^ text.charCodeAt(text.length - 1 - i), 0x01000193);
  }
  return [forwards, backwards].map((hash) => (hash >>> 0).toString(36)).join('');
}
