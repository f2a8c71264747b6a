// The panel's addresses in its form, with a code for a phone's camera.
import qrcode from "qrcode-generator";
import type { Whereabouts } from "../../admin/api";
import { call } from "../shared/api";
import { element, t } from "../shared/text";

const isLoopback = (host: string): boolean => /^(localhost|127\.[\d.]+|\[?::1\]?)$/.test(host);
const withSlashes = (path: string): string => `/${path}/`.replace(/\/+/g, "/");

/** What a proxy has put before Node-RED's own paths. */
function prefixBefore(adminRoot: string): string {
  const [here, root] = [withSlashes(location.pathname), withSlashes(adminRoot)];
  return here.endsWith(root) ? here.slice(0, -root.length) : "";
}

function codeFor(url: string): JQuery {
  const code = qrcode(0, "M");
  code.addData(url);
  code.make();
  return element("img").attr({
    src: code.createDataURL(4, 16),
    alt: t("panel.code", { url, interpolation: { escapeValue: false } }),
  });
}

/** Gives the function that shows the addresses of a path. */
export function showAddresses(): (path: string) => void {
  let whereabouts: Whereabouts | undefined;
  let path = "";
  let chosen = 0;

  function draw(): void {
    const { adminRoot = "/", origins = [] } = whereabouts ?? {};
    const below = withSlashes(`${RED.settings.httpNodeRoot ?? ""}/${encodeURI(path)}`);
    const own = `${location.origin}${prefixBefore(adminRoot)}${below}`;
    const urls = [
      ...new Set([...origins.map((origin) => origin + below), ...(isLoopback(location.hostname) ? [] : [own])]),
    ];
    const url = urls[chosen];
    const rows = urls.map((each, index) => {
      const radio = element("input")
        .attr({ type: "radio", name: "led-address" })
        .prop("checked", index === chosen);
      radio.on("change", () => {
        chosen = index;
        $("#led-panel-phone img").replaceWith(codeFor(each));
      });
      return element("label").append(urls.length > 1 ? radio : [], element("span", "", each));
    });
    $("#led-panel-link").attr("href", own).text(own);
    const hint = element("div", "led-unit-text", t(url ? "panel.scan" : "panel.onlyHere"));
    $("#led-panel-phone")
      .empty()
      .append(whereabouts ? [url ? codeFor(url) : $(), element("div").append(rows, hint)] : []);
  }

  void call<Whereabouts>("GET", "whereabouts").then(
    (answer) => {
      whereabouts = answer;
      draw();
    },
    () => undefined,
  );
  return (given) => {
    path = given;
    draw();
  };
}
