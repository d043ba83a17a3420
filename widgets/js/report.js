// Brings the plots of a saved report to life. The page holds BokehJS and the packets as base64 text.
import { Board } from "./board.js";
import { startBokeh } from "./bokeh.js";
import { gunzip, unpack } from "./packet.js";

const bytesOf = (node) => Uint8Array.from(atob(node.textContent), (letter) => letter.charCodeAt(0));

const library = await startBokeh(() => bytesOf(document.getElementById("bokeh")));
for (const node of document.querySelectorAll("script.rl-packet")) {
  const board = new Board(library, null);
  node.parentElement.append(board.node);
  await board.show(unpack(await gunzip(bytesOf(node))));
}
