// What watching a NovaStar's cabinets costs a command, and how soon a dead one shows.
const { runCleanUps } = require("../support/clean-up");
const { device } = require("../support/devices");
const { panelNode, processor, withPanel } = require("../support/panel");
const { sleep, until } = require("../support/tools");
const { ms, quantile, row } = require("./rig");

/** An owner's 144 cabinets took about 4 s. */
const EXCHANGE_MS = 28;
const LIMIT_MS = 120000;

async function cabinets() {
  for (const counts of [[6, 6], Array(4).fill(125)]) {
    const wall = await device("MCTRL500");
    const { unit } = wall;
    const [total, handle] = [counts.reduce((sum, count) => sum + count), unit.handle.bind(unit)];
    unit.build(counts);
    unit.handle = (body) => ({ ...handle(body), delayMs: EXCHANGE_MS });
    const server = await withPanel([processor("wall", wall.config), panelNode()]);
    const { events } = await server.stream();
    const shows = (found) => until(() => events.at(-1)?.state.cabinets?.found === found, found, LIMIT_MS);
    await shows(total);

    const waits = [];
    for (let run = 0; run < 60; run++) {
      await sleep(100 + ((run * 37) % 100));
      const asked = performance.now();
      await server.post(`units/wall/brightness/${run + 1}`);
      waits.push(wall.writes().at(-1).at - asked);
    }
    // A cabinet that dies just after it was read is the worst case.
    const chain = unit.ports[0];
    wall.clear();
    const isRead = ({ body }) => body[15] === 0x0a && body[7] === 0 && body[8] === chain.length - 1;
    await until(() => wall.requests.some(isRead), "a read", LIMIT_MS);
    const diedAt = performance.now();
    chain.at(-1).isOn = false;
    await shows(total - 1);
    row(`${total} cabinets: a loss shows, in the worst case`, ms(performance.now() - diedAt), "–");
    row("Press to the wire, median and worst of 60", `${ms(quantile(waits, 0.5))}, ${ms(Math.max(...waits))}`, "–");
    await runCleanUps();
  }
}

module.exports = { cabinets };
