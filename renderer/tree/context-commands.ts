import { listQuantities } from '../../solver/model/quantities-list';
import { commands, type Command } from '../commands/registry';
import { plotQuantity } from '../plots/plot-quantity';
import { useProject } from '../project/project-store';
import { useSelection } from '../project/selection-store';

const ON_ANY_OBJECT = ['edit.rename', 'edit.group', 'edit.duplicate', 'edit.delete', 'edit.hide', 'edit.showAll'];

/** A command for each quantity of an object, the components of a vector in one submenu. */
export function quantityCommands(object: string): Command[] {
  const kinds = listQuantities(useProject().project, object).filter(
    ({ name, relativeTo }) => relativeTo !== 'required' && !name.startsWith('quaternion.'),
  );
  return kinds.map(({ name, label }) => ({
    id: name,
    title: label,
    section: 'plot',
    submenu: /\.([xyz]|magnitude)$/.test(name) ? label.replace(/ \S+$/, '') : /^[TR][xyz](?= )/.exec(label)?.[0],
    run: () => plotQuantity({ object, quantity: name }),
  }));
}

export function contextCommands(): Command[] {
  const { objects } = useSelection();
  const has = (collection: string): boolean => objects.some((each) => each.collection === collection);
  const ids = [
    ...(has('joints') ? ['task.motor'] : []),
    ...(has('parts') || has('triads') || has('beams') ? ['task.move'] : []),
    ...ON_ANY_OBJECT,
  ];
  const plots = (objects.length === 1 ? quantityCommands(objects[0].object.id) : []).map((command) => {
    return { ...command, submenu: command.submenu ? `Plot ${command.submenu.toLowerCase()}` : 'Plot' };
  });
  return [...ids.flatMap((id) => commands.get(id) ?? []), ...plots];
}
