import type { Family } from '../manifests/identity.ts';

export interface Browser {
  name: string;
  title: string;
  family: Family;
  extensionsPage: string;
  /** `folder` is under the config folder, or under the home folder when it starts with a dot. */
  linux: { folder: string; commands: string[]; flatpak: string; snap?: string };
  /** `folders` are under ~/Library/Application Support. */
  macos: { folders: string[]; app: string };
  /** `key` is under HKCU\Software, and `program` under one of the program folders. */
  windows: { key: string; program: string };
}

export const BROWSERS: Browser[] = [
  {
    name: 'chrome',
    title: 'Chrome',
    family: 'chrome',
    extensionsPage: 'chrome://extensions',
    linux: {
      folder: 'google-chrome',
      commands: ['google-chrome', 'google-chrome-stable'],
      flatpak: 'com.google.Chrome',
    },
    macos: { folders: ['Google/Chrome'], app: 'Google Chrome.app/Contents/MacOS/Google Chrome' },
    windows: { key: 'Google\\Chrome', program: 'Google/Chrome/Application/chrome.exe' },
  },
  {
    name: 'chromium',
    title: 'Chromium',
    family: 'chrome',
    extensionsPage: 'chrome://extensions',
    linux: {
      folder: 'chromium',
      commands: ['chromium', 'chromium-browser'],
      flatpak: 'org.chromium.Chromium',
      snap: 'chromium',
    },
    macos: { folders: ['Chromium'], app: 'Chromium.app/Contents/MacOS/Chromium' },
    windows: { key: 'Chromium', program: 'Chromium/Application/chrome.exe' },
  },
  {
    name: 'edge',
    title: 'Edge',
    family: 'chrome',
    extensionsPage: 'edge://extensions',
    linux: {
      folder: 'microsoft-edge',
      commands: ['microsoft-edge', 'microsoft-edge-stable'],
      flatpak: 'com.microsoft.Edge',
    },
    macos: { folders: ['Microsoft Edge'], app: 'Microsoft Edge.app/Contents/MacOS/Microsoft Edge' },
    windows: { key: 'Microsoft\\Edge', program: 'Microsoft/Edge/Application/msedge.exe' },
  },
  {
    name: 'brave',
    title: 'Brave',
    family: 'chrome',
    extensionsPage: 'brave://extensions',
    linux: {
      folder: 'BraveSoftware/Brave-Browser',
      commands: ['brave-browser', 'brave'],
      flatpak: 'com.brave.Browser',
      snap: 'brave',
    },
    macos: {
      folders: ['BraveSoftware/Brave-Browser', 'Google/Chrome'],
      app: 'Brave Browser.app/Contents/MacOS/Brave Browser',
    },
    windows: {
      key: 'Google\\Chrome',
      program: 'BraveSoftware/Brave-Browser/Application/brave.exe',
    },
  },
  {
    name: 'vivaldi',
    title: 'Vivaldi',
    family: 'chrome',
    extensionsPage: 'vivaldi://extensions',
    linux: {
      folder: 'vivaldi',
      commands: ['vivaldi', 'vivaldi-stable'],
      flatpak: 'com.vivaldi.Vivaldi',
      snap: 'vivaldi',
    },
    macos: { folders: ['Vivaldi'], app: 'Vivaldi.app/Contents/MacOS/Vivaldi' },
    windows: { key: 'Google\\Chrome', program: 'Vivaldi/Application/vivaldi.exe' },
  },
  {
    name: 'firefox',
    title: 'Firefox',
    family: 'firefox',
    extensionsPage: 'about:debugging#/runtime/this-firefox',
    linux: {
      folder: '.mozilla',
      commands: ['firefox', 'firefox-esr'],
      flatpak: 'org.mozilla.firefox',
      snap: 'firefox',
    },
    macos: { folders: ['Mozilla'], app: 'Firefox.app/Contents/MacOS/firefox' },
    windows: { key: 'Mozilla', program: 'Mozilla Firefox/firefox.exe' },
  },
  {
    name: 'librewolf',
    title: 'LibreWolf',
    family: 'firefox',
    extensionsPage: 'about:debugging#/runtime/this-firefox',
    linux: {
      folder: '.librewolf',
      commands: ['librewolf'],
      flatpak: 'io.gitlab.librewolf-community',
    },
    macos: { folders: ['librewolf'], app: 'LibreWolf.app/Contents/MacOS/librewolf' },
    windows: { key: 'Mozilla', program: 'LibreWolf/librewolf.exe' },
  },
];
