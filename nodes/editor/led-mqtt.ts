import { DISCOVERY_PREFIX, parseTopic } from "../../lib/mqtt/settings";
import { INTERVAL } from "../../lib/processor/settings";
import { isBlank } from "../../lib/values/text";
import { registerActionNode } from "./shared/action-node";
import { optional, switchBox, validator } from "./shared/form";
import { field } from "./shared/node-definition";
import { textOf } from "./shared/text";

const optionalTopic = (name: string): EditorProperty => ({
  value: "",
  validate: validator((value) => isBlank(value) || parseTopic(name, value)),
});

registerActionNode({
  type: "led-mqtt",
  icon: "led-mqtt.svg",
  takesGroup: true,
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
    const saves = ["allowRestricted", "discovery"].map((name) => switchBox(node, name));
    const discovery = $("#led-discovery");
    const showDiscovery = (): void => void $(".led-discovery-row").toggle(discovery.is(":checked"));
    discovery.on("change", showDiscovery);
    showDiscovery();
    field("discoveryPrefix").attr("placeholder", DISCOVERY_PREFIX);
    return () => saves.forEach((save) => save());
  },
});
