// engine.io closes its socket on the browser's `offline` event, for any host but "localhost". A server on this machine
// does not go with the Wi-Fi. Listeners run in the order of their adding, so this is imported before socket.io-client.
const LOOPBACK = /^(127(\.\d+){3}|\[::1\]|.+\.localhost)$/;

if (typeof window !== 'undefined' && LOOPBACK.test(window.location.hostname)) {
  window.addEventListener('offline', (event) => event.stopImmediatePropagation(), { capture: true });
}
