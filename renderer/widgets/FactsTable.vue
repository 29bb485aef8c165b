<script setup lang="ts">
defineProps<{ label: string; facts: Record<string, string | undefined> }>();
</script>

<template>
  <table class="data" :aria-label="label">
    <tbody>
      <tr v-for="(value, name) in facts" :key="name">
        <th>{{ name }}</th>
        <td class="number">{{ value }}</td>
      </tr>
    </tbody>
  </table>
</template>
