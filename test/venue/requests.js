// Turns a show's messages, which are the same for every model, into what one wall or a group has commands for.
const defined = (object) => Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined));

function fitted(wall, { input, preset, pipInput, pip, preview, take, fade, freeze, contrast, ...levels }) {
  const fit = { ...levels };
  if (wall.inputLabels) fit.input = input;
  if (wall.presets) fit[wall.presets.command] = preset;
  if (wall.pipInputs) Object.assign(fit, pipInput === undefined ? { pip } : { pipInput: wall.pipInputs[pipInput] });
  if (wall.hasTake) Object.assign(fit, { preview, take, fade: take && fade });
  if (wall.hasFreeze) fit.freeze = freeze;
  if (wall.hasContrast) fit.contrast = contrast;
  // An LBM808 is not black at a brightness of 0 alone, and an OVP has no 0.
  if (fit.brightness === 0 && (wall.hasOwnBlackout || wall.hasContrast)) fit.brightness = 2;
  if (fit.brightness === undefined && (fit.blackout === undefined || wall.hasOwnBlackout)) delete fit.transition;
  return Object.keys(defined(fit)).length > 0 ? defined(fit) : { brightness: 30 };
}

function fittedToAll(walls, { pipInput, ...set }) {
  const all = (key) => (walls.every((wall) => wall[key]) ? walls[0][key] : undefined);
  const any = (key) => walls.some((wall) => wall[key]);
  const isOneModel = walls.every(({ model }) => model === walls[0].model);
  const common = {
    inputLabels: all("inputLabels"),
    pipInputs: all("pipInputs"),
    hasTake: all("hasTake"),
    hasFreeze: all("hasFreeze"),
    presets: isOneModel ? all("presets") : undefined,
    hasOwnBlackout: any("hasOwnBlackout"),
    hasContrast: any("hasContrast"),
  };
  return fitted(common, { ...set, pipInput: isOneModel ? pipInput : undefined, contrast: undefined });
}

/** Address 0 gets no answer, so it takes only absolute values. An input goes with closing the PIP. */
function fittedToAddressZero(wall, { input, brightness, freeze, blackout }) {
  const absolute = (value) => (typeof value === "string" ? undefined : value);
  const set = { input, pip: input && "off", brightness: absolute(brightness), freeze: absolute(freeze) };
  return fitted(wall, { ...set, blackout: absolute(blackout) });
}

function forGroup({ walls, whole }, { set, recall, transition, ...verb }) {
  if (set) return fittedToAll(walls, set);
  if (!recall) return verb.capture ? { capture: "Ours" } : verb;
  const scene = recall === "Mine" ? "Ours" : (whole.scenes[Number(recall.at(-1))]?.name ?? recall);
  return defined({ scene, transition });
}

/** A message's request, whom it is sent to, and the walls that it concerns. */
function addressed(venue, { to, isToAddressZero, what }) {
  if (to === undefined) return { request: forGroup(venue, what), walls: venue.walls, target: "group" };
  const wall = venue.walls[to % venue.walls.length];
  if (isToAddressZero && what.set && wall.model === "LVP615")
    return { request: fittedToAddressZero(wall, what.set), walls: wall.line.walls, target: "addressZero" };
  return { request: what.set ? fitted(wall, what.set) : defined(what), walls: [wall], target: "unit" };
}

module.exports = { addressed, defined, fitted, fittedToAll };
