appId: app.limber.desktop
productName: Limber
artifactName: limber-${version}-${os}-${arch}.${ext}
directories:
  output: release
  buildResources: resources/icons
# Everything is bundled into dist/, so the app needs no node_modules.
files:
  - dist/*.cjs
  - dist/THIRD-PARTY-NOTICES.txt
  - dist/renderer/**
  - resources/**
  - docs/**
  - '!node_modules/**'
npmRebuild: false
# Worker threads and the readers of the examples open these files directly.
asar: false
publish: null
electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  grantFileProtocolExtraPrivileges: false
  resetAdHocDarwinSignature: true
extraMetadata:
  # A deb must name a home page. Limber has no site, so this is its installed manual.
  homepage: file:///opt/Limber/resources/app/docs/
icon: resources/icons/icon.png
fileAssociations:
  - ext: limber
    name: Limber project
    mimeType: application/x-limber
    role: Editor
linux:
  target: [AppImage, deb]
  executableName: limber-app
  category: Science
  maintainer: The Limber maintainers
  synopsis: Flexible multibody simulation
win:
  target: nsis
nsis:
  oneClick: false
  # Windows registers a file association only for an installation of the whole machine.
  perMachine: true
  allowToChangeInstallationDirectory: true
mac:
  target: dmg
  category: public.app-category.productivity
