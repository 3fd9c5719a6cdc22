/** One `events` message, encoded once for all the clients that get it. */
export interface Batch {
  /** It holds the events that follow `after`, up to and with `last`. */
  after: number;
  last: number;
  /** The socket.io packet, which long polling sends. */
  packet: string;
  /** The same as a WebSocket frame. */
  frame: Buffer;
}

const ENGINE_MESSAGE = '4';
const SOCKET_EVENT = '2';
const FINAL_TEXT_FRAME = 0x81;

/** `texts` are events as the journal stores them. `emit` would want them parsed, only to print them again. */
export function encodeBatch(after: number, texts: readonly string[]): Batch {
  const packet = `${SOCKET_EVENT}["events",[${asciiJson(texts.join(','))}]]`;
  return { after, last: after + texts.length, packet, frame: textFrame(ENGINE_MESSAGE + packet) };
}

/** One letter beyond ASCII makes a whole message take a client three times as long to decode and parse. */
function asciiJson(json: string): string {
  return json.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** RFC 6455, section 5.2. A server's frames are not masked, so one serves every client. */
function textFrame(text: string): Buffer {
  const length = Buffer.byteLength(text);
  const headerBytes = length < 126 ? 2 : length < 0x10000 ? 4 : 10;
  const frame = Buffer.allocUnsafe(headerBytes + length);
  frame[0] = FINAL_TEXT_FRAME;
  frame[1] = headerBytes === 2 ? length : headerBytes === 4 ? 126 : 127;
  if (headerBytes === 4) frame.writeUInt16BE(length, 2);
  if (headerBytes === 10) frame.writeBigUInt64BE(BigInt(length), 2);
  frame.write(text, headerBytes);
  return frame;
}
