import {
  ArrowUpFromDot,
  AudioWaveform,
  LocateFixed,
  Repeat,
  Route,
  SkipBack,
  StepBack,
  StepForward,
} from '@lucide/vue';
import type { Command } from '../commands/registry';
import { useSelection } from '../project/selection-store';
import { useResults } from '../results/results-store';
import { useView } from '../view/view-store';
import { usePlayback } from './playback-store';

function transportCommands(): Command[] {
  const playback = usePlayback();
  const list: Command[] = [
    {
      id: 'playback.play',
      title: 'Play or pause',
      shortcut: 'Space',
      enabled: () => playback.hasRows || playback.modeShow !== undefined,
      run: playback.togglePlay,
    },
    { id: 'playback.start', title: 'Go to the start', icon: SkipBack, run: () => playback.seek(-Infinity) },
    { id: 'playback.back', title: 'Step back', shortcut: ',', icon: StepBack, run: () => playback.step(-1) },
    { id: 'playback.forward', title: 'Step forward', shortcut: '.', icon: StepForward, run: () => playback.step(1) },
    {
      id: 'playback.loop',
      title: 'Loop',
      icon: Repeat,
      checked: () => playback.loop,
      run: () => (playback.loop = !playback.loop),
    },
  ];
  return list.map((command) => ({ enabled: () => playback.hasRows, section: 'transport', ...command }));
}

function displayCommands(): Command[] {
  const [playback, view, selection, results] = [usePlayback(), useView(), useSelection(), useResults()];
  const moving = (): string[] =>
    selection.objects.flatMap(({ collection, object }) =>
      ['triads', 'parts'].includes(collection) ? [object.id] : [],
    );
  const untraced = (): string[] => moving().filter((id) => !view.traced.includes(id));
  const showResults = (): void => playback.seek(playback.time);
  const list: Command[] = [
    {
      id: 'playback.model',
      title: 'Show the model',
      checked: () => !playback.showsRun && !playback.modeShow,
      run: playback.showModel,
    },
    {
      id: 'playback.results',
      title: 'Show the results',
      checked: () => playback.showsRun && !playback.modeShow,
      run: showResults,
    },
    {
      id: 'playback.follow',
      title: 'Follow the selected part or triad',
      icon: LocateFixed,
      enabled: () => view.followed !== undefined || (playback.hasRows && moving().length === 1),
      checked: () => view.followed !== undefined,
      run: () => (view.followed = view.followed === undefined ? moving()[0] : undefined),
    },
    {
      id: 'playback.trace',
      title: 'Trace the selected parts or triads',
      icon: Route,
      enabled: () => view.traced.length > 0 || (playback.hasRows && moving().length > 0),
      checked: () => view.traced.length > 0 && untraced().length === 0,
      run: () => {
        view.traced = untraced().length > 0 ? [...view.traced, ...untraced()] : [];
        showResults();
      },
    },
    {
      id: 'playback.forces',
      title: 'Force arrows',
      icon: ArrowUpFromDot,
      checked: () => view.shows.forces,
      run: () => {
        view.shows.forces = !view.shows.forces;
        showResults();
      },
    },
    {
      id: 'playback.modes',
      title: 'Eigenmodes of the mechanism',
      icon: AudioWaveform,
      enabled: () => (results.current?.summary.modeSetCount ?? 0) > 0,
      run: playback.showRunModes,
    },
  ];
  return list.map((command) => ({ enabled: () => playback.hasRows, section: 'display', ...command }));
}

export function playbackCommands(): Command[] {
  return [...transportCommands(), ...displayCommands()].map((command) => ({ ...command, menu: 'Results' }));
}
