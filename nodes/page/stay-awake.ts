/** Browsers allow it only over HTTPS, and end it whenever the page is out of sight. */
export function stayAwake(): void {
  const ask = (): void => {
    if ("wakeLock" in navigator && !document.hidden) navigator.wakeLock.request("screen").catch(() => undefined);
  };
  document.addEventListener("visibilitychange", ask);
  // Safari grants it only after a touch.
  document.addEventListener("click", ask, { once: true });
  ask();
}
