import { DISCOVERY_PREFIX, parseTopic } from "../../lib/mqtt/settings";
import { INTERVAL } from "../../lib/processor/settings";
import { readSwitch } from "../../lib/values/parse";
import { isBlank } from "../../lib/values/text";
import { field, registerActionNode } from "./shared/action-node";
import { optional, validator } from "./shared/form";
import { textOf } from "./shared/text";

const optionalTopic = (name: string): EditorProperty => ({
  value: "",
  validate: validator((value) => isBlank(value) || parseTopic(name, value)),
});

registerActionNode({
  type: "led-mqtt",
  icon: "led-mqtt.svg",
  defaults: {
    topic: { value: "", validate: validator((value) => parseTopic("topic", value)) },
    sceneTopic: optionalTopic("sceneTopic"),
    interval: optional("interval", INTERVAL),
    allowRestricted: { value: false },
    discovery: { value: false },
    discoveryPrefix: optionalTopic("discoveryPrefix"),
    willTopic: optionalTopic("willTopic"),
  },
  describe: (node) => textOf(node.topic),
  prepare(node) {
    // The boxes are not bound to their properties, so that one which holds `${ENV}` keeps it until it is clicked.
    const clicked: Record<string, boolean> = {};
    for (const name of ["allowRestricted", "discovery"]) {
      const box = $(`#led-${name}`).prop("checked", readSwitch(node[name]) === true);
      box.on("change", () => void (clicked[name] = box.is(":checked")));
    }
    const discovery = $("#led-discovery");
    const showDiscovery = (): void => void $(".led-discovery-row").toggle(discovery.is(":checked"));
    discovery.on("change", showDiscovery);
    showDiscovery();
    field("discoveryPrefix").attr("placeholder", DISCOVERY_PREFIX);
    return () => Object.assign(node, clicked);
  },
});
