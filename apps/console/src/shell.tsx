import type { AlarmList, Caller, PlatformSummary } from '@plimsoll/api';
import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { utc } from './format';
import { post, usePoll } from './live/api';
import { serverNowMs, useTick } from './live/clock';
import { AlarmsPage } from './pages/alarms/alarms';
import { HistoryPage } from './pages/alarms/history';
import { FleetPage } from './pages/fleet';
import { PlatformPage } from './pages/platform/platform';
import { Banner } from './parts/banner';

const pages = { '': 'Fleet', alarms: 'Alarms', history: 'History' };
const lostAfterMs = 3500;

function usePath(): string[] {
  const [hash, setHash] = useState(location.hash);
  useEffect(() => {
    const follow = (): void => setHash(location.hash);
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, []);
  return hash.split('/').slice(1);
}

/** The server's time at its last answer, once that is too long ago. */
function useLostSince(heardMs: number | undefined): number | undefined {
  const startedMs = useRef(performance.now()).current;
  const [lostSinceMs, setLost] = useState<number>();
  useTick(() => {
    const silentMs = performance.now() - (heardMs ?? startedMs);
    setLost(silentMs > lostAfterMs ? (lostSinceMs ?? serverNowMs() - silentMs) : undefined);
  });
  return lostSinceMs;
}

function Clock(): JSX.Element {
  const [shown, show] = useState(utc(serverNowMs()));
  useTick(() => show(utc(serverNowMs())));
  return <time>{shown} UTC</time>;
}

interface ShellProps {
  /** Absent where no login is needed. */
  readonly user?: Caller;
  readonly themeSwitch: JSX.Element;
}

/** What every page has: the menu, the clock and the alarm banner. */
export function Shell({ user, themeSwitch }: ShellProps): JSX.Element {
  const [page = '', id, tab, joint] = usePath();
  const { data, heardMs } = usePoll<AlarmList>('alarms');
  const platforms =
    usePoll<{ platforms: PlatformSummary[] }>('platforms', page === '' ? 1000 : 30_000).data?.platforms ?? [];
  const lostSinceMs = useLostSince(heardMs);
  return (
    <>
      <header class="top">
        <div class="menu">
          <b class="brand">
            <img src="icon.svg" alt="" /> Plimsoll
          </b>
          <nav aria-label="Pages">
            {Object.entries(pages).map(([path, label]) => (
              <a href={`#/${path}`} aria-current={path === page ? 'page' : undefined}>
                {label}
              </a>
            ))}
          </nav>
          <Clock />
          {themeSwitch}
          {user && (
            <button onClick={() => post('logout').catch((error: Error) => alert(error.message))}>
              Log out {user.name} ({user.role})
            </button>
          )}
        </div>
        <Banner alarms={data?.alarms} groups={data?.groups ?? []} lostSinceMs={lostSinceMs} />
      </header>
      <main class={lostSinceMs === undefined ? undefined : 'stale'}>
        {page === 'alarms' ? (
          <AlarmsPage />
        ) : page === 'history' ? (
          <HistoryPage platforms={platforms} />
        ) : page === 'platforms' && id ? (
          <PlatformPage key={id} id={id} tab={tab} joint={joint} />
        ) : (
          <FleetPage platforms={platforms} alarms={data?.alarms ?? []} />
        )}
      </main>
    </>
  );
}
