// Creates and plays one double elimination with tournament-organizer, and
// prints how long that took. Run it from a copy, to keep node_modules out of
// the project:
//
//   d=$(mktemp -d) && cp scripts/compare/* "$d" && cd "$d" && npm install && node organizer.mjs 4096
import Manager from 'tournament-organizer';

const players = Number(process.argv[2] ?? 4096);
if (!Number.isInteger(players) || players < 4) {
  console.error('usage: node organizer.mjs [PLAYERS, at least 4]');
  process.exit(2);
}

let lot = 1;
function toss() {
  lot = (Math.imul(lot, 1664525) + 1013904223) >>> 0;
  return lot >>> 31;
}

const start = performance.now();
const event = new Manager().createTournament('compare', { stageOne: { format: 'double-elimination' } });
for (let n = 1; n <= players; n++) {
  event.createPlayer(`Player ${n}`, `p${n}`);
}
event.startTournament();
const created = performance.now();

// Asking for the open games once a wave, not once a result, is the package's cheapest way.
let games = 0;
for (let open = event.getActiveMatches(); open.length > 0; open = event.getActiveMatches()) {
  for (const match of open) {
    const first = toss();
    event.enterResult(match.getId(), first, 1 - first);
    games++;
  }
}
const end = performance.now();

if (games < 2 * players - 2) {
  console.error(`only ${games} games were played`);
  process.exit(1);
}
const cpu = process.cpuUsage();
console.log(JSON.stringify({
  players,
  games,
  create_ms: Math.round(created - start),
  play_ms: Math.round(end - created),
  total_ms: Math.round(end - start),
  process_cpu_ms: Math.round((cpu.user + cpu.system) / 1000),
}));
