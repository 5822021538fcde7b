// Generated JavaScript beside XState.

import { createActor, createMachine } from "xstate";

import * as flat from "./flat.mjs";
import * as nested from "./nested.mjs";

let actions = 0;
const step = () => void actions++;

function measure(name, kinds, send) {
  let seed = 1;
  const events = Array.from({ length: 256 }, () => kinds[Math.floor((seed = (seed * 75) % 65537) / 7) % 4]);
  let best = Infinity;
  actions = 0;
  for (let round = 0; round < 200; round++) {
    const start = performance.now();
    for (let index = 0; index < 1024; index++) {
      send(events[index % 256]);
    }
    best = Math.min(best, ((performance.now() - start) * 1e6) / 1024);
  }
  console.log(`${name.padEnd(32)}${best.toFixed(2).padStart(10)} ns ${String(actions).padStart(12)} actions`);
}

const to = (target) => ({ target, actions: step });
const around = (target) => ({
  Stopped: { on: { play: to(target), eject: to("Open") } },
  Open: { on: { eject: to("Stopped") } },
});
const inside = (on) => ({
  Playing: { on: { pause: to("Paused"), ...on } },
  Paused: { on: { play: to("Playing"), ...on } },
});
const stop = { stop: to("Stopped") };
const active = { initial: "Playing", entry: step, exit: step, on: stop, states: inside({}) };

for (const [name, { Machine, Event }, states] of [
  ["flat", flat, { ...around("Playing"), ...inside(stop) }],
  ["nested", nested, { ...around("Active"), Active: active }],
]) {
  const machine = new Machine({ step });
  machine.start();
  measure(`JavaScript ${name}`, [Event.Play, Event.Pause, Event.Stop, Event.Eject], (event) => machine.send(event));
  const actor = createActor(createMachine({ initial: "Stopped", states })).start();
  const kinds = ["play", "pause", "stop", "eject"].map((type) => ({ type }));
  measure(`JavaScript ${name}, XState`, kinds, (event) => actor.send(event));
}
