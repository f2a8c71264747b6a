const { SerialPort } = require("serialport");
const { attach } = require("../../dist/lib/link/serial-io");
const assert = require("../support/assert");
const { afterTest } = require("../support/clean-up");
const { device } = require("../support/devices");
const { describeWith, until } = require("../support/tools");

describeWith(["socat"], "checking that a serial port is still there", () => {
  async function stuckPort() {
    const wall = await device("LVP615", "serial");
    const port = new SerialPort({ path: wall.config.path, baudRate: 9600 }).on("error", () => {});
    await until(() => port.isOpen);
    afterTest(() => port.isOpen && port.close());
    const drains = [];
    port.drain = (callback) => drains.push(callback);
    return { wall, port, drains };
  }

  it("takes no thread where the descriptor can be asked, and notices an unplugging", async () => {
    const { wall, port, drains } = await stuckPort();
    let losses = 0;
    const io = attach(port, assert.fail, () => losses++);
    io.check();
    assert.deepEqual([drains.length, losses], [0, 0]);
    await wall.unplug();
    await until(() => losses === 1);
    io.check();
    assert.equal(losses, 2);
  });

  it("elsewhere has one drain outstanding at most, even after reopening", async () => {
    const { port, drains } = await stuckPort();
    const withoutDescriptor = { path: port.path, isOpen: true, port: {}, on() {}, drain: port.drain };
    const check = () => attach(withoutDescriptor, assert.fail, assert.fail).check();
    for (let count = 0; count < 10; count++) check();
    assert.equal(drains.length, 1);
    drains[0](null);
    check();
    assert.equal(drains.length, 2);
  });
});
