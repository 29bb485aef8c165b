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
# The code goes in an archive whose integrity Electron checks. What people and other programs read stays outside it.
asarUnpack:
  - resources/**
  - docs/**
  - '**/THIRD-PARTY-NOTICES.txt'
publish: null
electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false
  resetAdHocDarwinSignature: true
extraMetadata:
  desktopName: limber-app.desktop
  # A deb must name a home page. Limber has no site, so this is its installed manual.
  homepage: file:///opt/Limber/resources/app.asar.unpacked/docs/
icon: resources/icons/icon.png
fileAssociations:
  - ext: limber
    name: Limber project
    mimeType: application/x-limber
    role: Editor
linux:
  target: [AppImage, deb, tar.gz]
  executableName: limber-app
  syncDesktopName: true
  # Icon themes have no place for a picture as large as icon.png.
  icon: resources/icons/icon.svg
  category: Science
  maintainer: The Limber maintainers
  synopsis: Flexible multibody simulation
deb:
  # The default list lacks the last two, which Electron's binary links to.
  depends: [libgtk-3-0, libnotify4, libnss3, libxss1, libxtst6, xdg-utils, libatspi2.0-0, libuuid1, libgbm1, libasound2]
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
