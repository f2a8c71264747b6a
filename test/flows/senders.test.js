const assert = require("../support/assert");
const { nodeRed, placed } = require("../support/node-red");

describe("an HTTP sender", function () {
  this.timeout(60000);

  it("means a step by a plus sign in a query or a form, but not by a space in JSON", async () => {
    const { url } = await nodeRed({
      flows: [
        { id: "tab", type: "tab" },
        { id: "side", type: "led-processor", model: "OVP-M2X", transport: "simulator" },
        ...["get", "post"].map((method) => placed(`in-${method}`, "http in", "command", { url: "/wall", method })),
        placed("command", "led-command", "answer", { processor: "side" }),
        placed("answer", "http response"),
      ],
    });
    const set = async (query, type, body) => {
      const options = type && { method: "POST", headers: { "content-type": `application/${type}` }, body };
      return (await (await fetch(`${url}/wall${query}`, options)).json()).set;
    };
    assert.deepEqual(await set("?brightness=40"), { brightness: 40 });
    assert.deepEqual(await set("?brightness=+10"), { brightness: 50 });
    assert.deepEqual(await set("?brightness=+10%25&color[red]=20"), { brightness: 60, color: { red: 20 } });
    assert.deepEqual(await set('?color={"red":"+5"}'), { color: { red: 25 } });
    assert.deepEqual(await set("", "x-www-form-urlencoded", "brightness=+10"), { brightness: 70 });
    assert.deepEqual(await set("", "json", '{"brightness": " 10"}'), { brightness: 10 });
  });
});
