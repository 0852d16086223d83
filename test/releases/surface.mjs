// What a program may rely on, each as one line. `record.mjs` and the spec word them alike through these.

/** @param helpOf Gives a command's help from its words. */
export function commandLines(helpOf, words = []) {
  const help = helpOf(words);
  const section = (name) =>
    (new RegExp(`^${name}:\\n((?: .*\\n?)*)`, 'm').exec(help)?.[1] ?? '').split(/^ {2}(?=\S)/m).slice(1);
  const name = ['plimsoll', ...words].join(' ');
  const flags = section('Options').flatMap((entry) => {
    const [spelling] = entry.split(/ {2,}|\n/);
    const takesValue = /[<[]/.test(spelling) ? ' VALUE' : '';
    const variable = /env:\s+(\w+)/.exec(entry)?.[1];
    return [
      ...spelling.match(/(?<=^|, )--?[\w-]+/g).map((flag) => `flag ${name} ${flag}${takesValue}`),
      ...(variable ? [`variable ${name} ${variable}`] : []),
    ];
  });
  const commands = section('Commands').map((entry) => /^[\w-]+/.exec(entry)[0]);
  return [
    `command ${name}`,
    ...flags,
    ...commands.filter((word) => word !== 'help').flatMap((word) => commandLines(helpOf, [...words, word])),
  ];
}

export function exportLines(packageJson, exported) {
  return [
    ...Object.keys(packageJson.exports).map((path) => `entry ${path}`),
    ...Object.entries(exported).flatMap(([name, value]) => [
      `export ${name} ${typeof value}`,
      ...Object.getOwnPropertyNames(value?.prototype ?? {})
        .filter((member) => member !== 'constructor')
        .map((member) => `export ${name}.${member}`),
    ]),
  ];
}

/** @param rules The answer of `calc --json`. */
export function ruleLines(rules) {
  return rules.flatMap(({ rule, inputs }) => [
    `rule ${rule}`,
    ...inputs.map((input) => `rule ${rule} ${input}`),
  ]);
}

export function operationsOf(openApi) {
  return Object.entries(openApi.paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => [`${method.toUpperCase()} ${path}`, operation]),
  );
}

export function routeLines(openApi) {
  return operationsOf(openApi).flatMap(([route, { parameters, requestBody, responses, 'x-role': role }]) => {
    const query = parameters.filter((parameter) => parameter.in === 'query');
    const body = requestBody?.content['application/json'].schema ?? {};
    const inputs = [
      ...query.map(({ name, schema }) => [name, schema]),
      ...Object.entries(body.properties ?? {}),
    ];
    const required = [
      ...query.filter((one) => one.required).map(({ name }) => name),
      ...(body.required ?? []),
    ];
    return [
      `route ${route} ${role} ${Object.keys(responses[200].content)}`,
      `requires ${route} ${required.toSorted().join() || 'nothing'}`,
      ...inputs.flatMap(([name, schema]) => [
        `input ${route} ${name}`,
        ...(schema.enum ?? []).map((choice) => `input ${route} ${name}=${choice}`),
      ]),
    ];
  });
}

/** Requests that are refused, on the platform `alpha` with no InfluxDB. */
const mistakes = [
  ['GET', 'platforms/alfa'],
  ['GET', 'platforms/alfa/life'],
  ['GET', 'platforms/alpha/nothing'],
  ['GET', 'platforms/alpha/trends'],
  ['GET', 'platforms/alpha/sea-states?form=x'],
  ['GET', 'platforms/alpha/sea-states/x/spectrum'],
  ['GET', 'platforms/alpha/fatigue/jiont/history'],
  ['GET', 'platforms/alpha/report?storm=1'],
  ['GET', 'platforms/alpha/ledger.csv?from=2026-02-01&to=2026-01-01'],
  ['GET', 'platforms/alpha/reassessment'],
  ['POST', 'platforms/alpha/reassessment'],
  ['POST', 'platforms/alpha/mode'],
  ['POST', 'platforms/alpha/mode', '{"mode": "survivl"}'],
  ['POST', 'platforms/alpha/mode', '[]'],
  ['POST', 'alarms/alpha:x/acknowledge'],
  ['POST', 'alarms/alpha:x/shelve', '{"minutes": "5"}'],
  ['POST', 'routes/mqt/test'],
  ['POST', 'login', '{"name": "a", "password": "b"}'],
];

export const refusingPlatform = `{platform: alpha, type: fixed, rules: rs-2022, mode: operating, serviceLifeYears: 25,
  channels: {g1: {kind: stress, unit: MPa, rateHz: 10}},
  points: {joint: {stress: {g1: 1}, element: primary, steel: {yieldMPa: 355, thicknessMm: 25},
    fatigue: {curve: dnv-c203/D/air, scf: 1, access: good, jointCategory: II}}}}`;

export async function refusalLines(url) {
  const lines = [];
  for (const [method, path, body] of mistakes) {
    const response = await fetch(`${url}/api/v1/${path}`, { method, body });
    lines.push(`refusal ${method} ${path} ${body ?? '-'} ${response.status} ${await response.text()}`);
  }
  return lines;
}
