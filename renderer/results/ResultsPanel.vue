<script setup lang="ts">
import ResultBrowser from '../plots/ResultBrowser.vue';
import RunList from './RunList.vue';
</script>

<template>
  <div class="panel">
    <RunList />
    <ResultBrowser />
  </div>
</template>
