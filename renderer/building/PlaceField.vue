<script setup lang="ts">
import { Crosshair } from '@lucide/vue';
import { computed } from 'vue';
import type { Vector3 } from '../../solver/base/geometry';
import { orientationAxes } from '../../solver/model/pose';
import { displayName } from '../../solver/model/project';
import { useProject } from '../project/project-store';
import FieldRow from '../properties/fields/FieldRow.vue';
import NumberInput from '../properties/fields/NumberInput.vue';
import IconButton from '../widgets/IconButton.vue';
import type { Place } from './picking-store';
import { coincide, describePlace, isOnGround, namedPlaces } from './places';
import type { PlaceWanted } from './task';

const props = defineProps<{
  wanted: PlaceWanted;
  place?: Place;
  /** Where a place on the ground starts out. */
  near?: Vector3;
  picking: boolean;
}>();
const emit = defineEmits<{ choose: [place: Place]; pick: [] }>();
const store = useProject();

/** The places that can be had without the 3D view. */
const groups = computed(() => {
  const { parts, triads } = store.project;
  const onParts = parts.flatMap((part) =>
    namedPlaces(part).map(({ name, place }) => ({ label: `${displayName(part)}: ${name}`, place })),
  );
  const onTriads = triads.map((triad) => ({
    label: displayName(triad),
    place: { triad: triad.id, position: triad.position, axis: orientationAxes(triad.orientation)[2] },
  }));
  return [
    { title: 'Parts', options: onParts },
    { title: 'Triads', options: onTriads },
  ].filter(({ options }) => options.length > 0);
});
const isFree = computed(() => props.place !== undefined && isOnGround(props.place));

/** A joint has a triad on each side, and a click cannot tell which was meant. */
const alsoHere = computed(() => {
  const { place } = props;
  const options = place?.triad ? groups.value.flatMap(({ options }) => options) : [];
  const isOther = (other: Place): boolean => other.triad !== undefined && other.triad !== place?.triad;
  return options.filter(
    (each) => place && isOther(each.place) && coincide(store.project, each.place.position, place.position),
  );
});

function choose(event: Event): void {
  const [group, index] = (event.target as HTMLSelectElement).value.split(' ').map(Number);
  emit('choose', groups.value[group]?.options[index].place ?? { position: props.near ?? [0, 0, 0] });
}

function setCoordinate(axis: number, value = 0): void {
  if (props.place) emit('choose', { position: props.place.position.with(axis, value) as Vector3 });
}
</script>

<template>
  <FieldRow :label="wanted.label">
    <select
      class="grow"
      :class="{ picking }"
      :aria-label="wanted.label"
      :value="isFree ? 'free' : 'present'"
      @change="choose"
    >
      <option v-if="!isFree" value="present" disabled>
        {{ place ? describePlace(store.project, place) : 'Pick, or choose…' }}
      </option>
      <option v-if="wanted.elsewhere" value="free">{{ wanted.elsewhere }}</option>
      <optgroup v-for="({ title, options }, group) in groups" :key="title" :label="title">
        <option v-for="({ label }, index) in options" :key="index" :value="`${group} ${index}`">{{ label }}</option>
      </optgroup>
    </select>
    <IconButton
      :icon="Crosshair"
      :label="`Pick ${wanted.label} in the view`"
      :pressed="picking"
      @click="emit('pick')"
    />
  </FieldRow>
  <FieldRow v-for="(other, index) in alsoHere" :key="index" label=" ">
    <button class="quiet other" title="Another triad at the same point" @click="emit('choose', other.place)">
      <span class="clip">or {{ other.label }}</span>
    </button>
  </FieldRow>
  <FieldRow v-if="place && isFree" label="" wide>
    <NumberInput
      v-for="(name, axis) in ['x', 'y', 'z']"
      :key="name"
      :value="place.position[axis]"
      :label="`${wanted.label} ${name}`"
      :prefix="name"
      dimension="length"
      @commit="setCoordinate(axis, $event)"
    />
  </FieldRow>
</template>

<style scoped>
.other {
  min-width: 0;
  color: var(--accent);
}
select.picking {
  border-color: var(--accent);
  background: color-mix(in srgb, var(--accent) 8%, var(--field));
}
</style>
