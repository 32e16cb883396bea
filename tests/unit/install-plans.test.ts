import { XMLParser } from 'fast-xml-parser';
import { expect, test } from 'vitest';
import { planAutostart, planAutostartRemoval } from '../../install/autostart.ts';
import { BROWSERS } from '../../install/browsers.ts';
import { planLaunchers, planRegistration, planUnregistration } from '../../install/plan.ts';
import { explainSandboxed } from '../../install/sandboxed.ts';

const MAC = { platform: 'darwin', home: '/Users/Zoë & Co', env: {} };
const LOCAL = 'C:\\Users\\Zoë 100%\\AppData\\Local';
const WINDOWS = { platform: 'win32', home: 'C:\\Users\\Zoë 100%', env: { LOCALAPPDATA: LOCAL } };
const LINUX = { platform: 'linux', home: '/home/z "1" $%', env: { XDG_CONFIG_HOME: '/config' } };

test.each([
  [
    MAC,
    '/Users/Zoë & Co/Library/Application Support/',
    [
      'Google/Chrome',
      'Chromium',
      'Microsoft Edge',
      'BraveSoftware/Brave-Browser',
      'Google/Chrome',
      'Vivaldi',
      'Mozilla',
      'librewolf',
    ],
  ],
  [
    LINUX,
    '/config/',
    ['google-chrome', 'chromium', 'microsoft-edge', 'BraveSoftware/Brave-Browser', 'vivaldi'],
  ],
])('manifests go where each browser looks on $platform', (machine, base, folders) => {
  const paths = planRegistration(BROWSERS, '/host', machine).files.map(({ path }) => path);
  expect(paths.slice(0, folders.length)).toEqual(
    folders.map((folder) => `${base}${folder}/NativeMessagingHosts/app.rulie.host.json`),
  );
  expect(planUnregistration(BROWSERS, machine).paths).toEqual(paths);
});

test("on Windows each browser's registry key names the manifest of its family", () => {
  const { files, commands } = planRegistration(BROWSERS, 'C:\\host.bat', WINDOWS);
  const vendors = [
    'Google\\Chrome',
    'Chromium',
    'Microsoft\\Edge',
    'Google\\Chrome',
    'Google\\Chrome',
    'Mozilla',
    'Mozilla',
  ];
  const keys = vendors.map(
    (vendor) => `HKCU\\Software\\${vendor}\\NativeMessagingHosts\\app.rulie.host`,
  );
  expect(commands).toEqual(
    keys.map((key, index) => [
      'reg',
      'add',
      key,
      '/ve',
      '/t',
      'REG_SZ',
      '/d',
      files[index].path,
      '/f',
    ]),
  );
  expect(files[5].path).toBe(`${LOCAL}\\Programs\\Rulie\\app.rulie.host.firefox.json`);
  expect(JSON.parse(files[0].content)).toMatchObject({
    path: 'C:\\host.bat',
    allowed_origins: [expect.stringMatching(/^chrome-extension:/)],
  });
  expect(planUnregistration(BROWSERS, WINDOWS).commands.map(([, , key]) => key)).toEqual(keys);
});

test("Windows' launcher prints nothing, and spells the user's folder by a variable", () => {
  const launch = {
    node: 'C:\\Program Files\\nodejs\\node.exe',
    script: `${LOCAL}\\rulie.js`,
    env: {},
  };
  const { host, onPath } = planLaunchers(launch, WINDOWS);
  expect(host.path).toBe(`${LOCAL}\\Programs\\Rulie\\rulie-host.bat`);
  expect(host.content).toMatch(/^@echo off\r\n.*"RULIE_NODE=C:\\Program Files\\nodejs\\node.exe"/s);
  expect(host.content).toContain('"%LOCALAPPDATA%\\rulie.js" host %*');
  expect(host.content).not.toMatch(/Zoë|chcp/);
  expect(onPath.path).toBe(`${LOCAL}\\Microsoft\\WindowsApps\\rulie.cmd`);
});

test("Windows' launcher reads other paths as UTF-8, and keeps their percent signs", () => {
  const launch = { node: 'D:\\Zoë 100%\\node.exe', script: `${LOCAL}\\rulie.js`, env: {} };
  expect(planLaunchers(launch, WINDOWS).host.content).toMatch(
    /chcp 65001 >nul.*"RULIE_NODE=D:\\Zoë 100%%\\node.exe"/s,
  );
});

test('start at login quotes the command as each system wants it', () => {
  expect(planAutostart('systemd', LINUX).files[0].content).toContain(
    'ExecStart=/bin/sh "/home/z \\"1\\" $$%%/.local/share/rulie-program/rulie" watch --quiet --keep-trying\n',
  );
  expect(planAutostart('xdg', LINUX).files[0].content).toContain(
    'Exec="/home/z \\\\"1\\\\" \\\\$%%/.local/share/rulie-program/rulie" watch --supervised\n',
  );
  const [agent] = planAutostart('launchd', MAC).files;
  expect(new XMLParser().parse(agent.content, true).plist.dict.array.string).toEqual([
    '/Users/Zoë & Co/Library/Application Support/rulie-program/rulie',
    'watch',
    '--quiet',
    '--keep-trying',
  ]);
  const [adding] = planAutostart('windows', WINDOWS).commands;
  expect(adding.at(-2)).toBe(`"${LOCAL}\\Programs\\Rulie\\rulie.cmd" watch --quiet --background`);
  expect(planAutostartRemoval(WINDOWS, () => false).commands).toEqual([
    ['reg', 'delete', adding[2], '/v', 'Rulie', '/f'],
  ]);
  expect(planAutostartRemoval(MAC, () => true)).toEqual({
    commands: [['launchctl', 'remove', new XMLParser().parse(agent.content).plist.dict.string]],
    paths: [agent.path],
  });
});

test('on a machine with no desktop, the unit needs no graphical session and logs no mail', () => {
  const { content } = planAutostart('server', LINUX).files[0];
  expect(content).toMatch(
    /watch --no-desktop .*\nStandardOutput=null\n.*WantedBy=default\.target/s,
  );
  expect(content).not.toContain('graphical');
});

test('Snap browsers are told apart', () => {
  const messages = explainSandboxed(LINUX, (path) => /^\/snap\/(firefox|chromium)$/.test(path)).map(
    ({ message }) => message,
  );
  expect(messages).toEqual([
    expect.stringMatching(/^Chromium.*cannot start/),
    expect.stringMatching(/^Firefox.*through a portal/),
  ]);
});
