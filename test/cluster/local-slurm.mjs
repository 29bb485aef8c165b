// A single-node Slurm of its own, with its own key, in a temporary folder and on loopback only.

import { execFileSync, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { hostname, userInfo } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';

export async function until(what, condition, seconds = 180) {
  for (const end = Date.now() + 1000 * seconds; !condition(); await setTimeout(300)) {
    if (Date.now() > end) throw new Error(`Waited ${seconds} s in vain for ${what}.`);
  }
}

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  for (const server of servers) server.close();
  return ports;
}

function configuration(folder, host, address, [controlPort, nodePort]) {
  const { username } = userInfo();
  return `ClusterName=limber
SlurmctldHost=${host}(${address})
SlurmctldPort=${controlPort}
SlurmdPort=${nodePort}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=${username}
SlurmdUser=${username}
AuthType=auth/munge
AuthInfo=socket=${folder}/munge.socket
StateSaveLocation=${folder}/state
SlurmdSpoolDir=${folder}/spool
SlurmctldPidFile=${folder}/slurmctld.pid
SlurmdPidFile=${folder}/slurmd.pid
SlurmctldLogFile=${folder}/slurmctld.log
SlurmdLogFile=${folder}/slurmd.log
ProctrackType=proctrack/pgid
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
NodeName=${host} NodeAddr=${address} CPUs=2
PartitionName=all Nodes=ALL Default=YES
`;
}

function listeningAddresses(pids) {
  const lines = execFileSync('ss', ['-Hltnp'], { encoding: 'utf8' }).split('\n');
  return lines.filter((line) => pids.some((pid) => line.includes(`pid=${pid},`))).map((line) => line.split(/\s+/)[3]);
}

/** Sets SLURM_CONF, calls `work` when the node is idle, and then stops the jobs and the daemons. */
export async function withSlurm(folder, work) {
  // Told not to listen everywhere, the daemons listen where the host's name leads.
  const { address } = await lookup(hostname(), 4);
  if (!address.startsWith('127.'))
    throw new Error(`The name ${hostname()} leads to ${address}, which is not loopback.`);
  for (const name of ['state', 'spool']) mkdirSync(join(folder, name), { recursive: true });
  writeFileSync(join(folder, 'munge.key'), randomBytes(128), { mode: 0o600 });
  process.env.SLURM_CONF = join(folder, 'slurm.conf');
  writeFileSync(process.env.SLURM_CONF, configuration(folder, hostname().split('.')[0], address, await freePorts(2)));

  const daemons = [];
  async function start(program, ...args) {
    const child = spawn(`/usr/sbin/${program}`, args, { stdio: 'ignore' });
    await once(child, 'spawn');
    daemons.unshift({ child, ended: once(child, 'exit') });
  }
  const ask = (program, ...args) => execFileSync(program, args, { encoding: 'utf8' }).trim();
  const files = { socket: 'socket', 'key-file': 'key', 'pid-file': 'pid', 'seed-file': 'seed' };
  let isUp = false;
  try {
    const own = Object.entries(files).map(([option, extension]) => `--${option}=${folder}/munge.${extension}`);
    await start('munged', '--foreground', ...own);
    await until('munged', () => existsSync(join(folder, 'munge.socket')), 30);
    await start('slurmctld', '-D');
    await start('slurmd', '-D');
    const pids = daemons.map(({ child }) => child.pid);
    await until('the daemons to listen', () => listeningAddresses(pids).length >= 2, 60);
    const addresses = listeningAddresses(pids);
    if (!addresses.every((one) => one.startsWith('127.'))) throw new Error(`Slurm listens on ${addresses.join(', ')}.`);
    await until('an idle node', () => ask('sinfo', '--noheader', '--format=%T') === 'idle', 60);
    isUp = true;
    console.log(`${ask('sinfo', '--version')} listens on ${addresses.join(' and ')}`);
    await work();
  } finally {
    try {
      if (isUp) ask('scancel', '--partition=all');
      if (isUp) await until('the jobs to end', () => ask('squeue', '--noheader') === '', 60);
    } finally {
      for (const { child, ended } of daemons) {
        child.kill();
        await ended;
      }
    }
  }
}
