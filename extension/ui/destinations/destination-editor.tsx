import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { DestinationView } from '../../../native-host/api/destination.ts';
import { type DestinationType, SHARES } from '../../../native-host/api/destination-kinds.ts';
import { ROUTES } from '../../../native-host/api/routes.ts';
import { say, sayEach } from '../../words.ts';
import { Banner, ProblemBanner } from '../controls/banner.tsx';
import { Button } from '../controls/button.tsx';
import { TextField } from '../controls/field.tsx';
import { Screen } from '../controls/screen.tsx';
import { SelectField } from '../controls/select.tsx';
import { showToast } from '../controls/toast.tsx';
import { call } from '../state/host.ts';
import { useWayOut } from '../state/route.ts';
import { useTask } from '../state/task.ts';
import { type AddressDraft, addressOf, newAddressDraft } from './address-draft.ts';
import { AddressSection } from './address-section.tsx';
import { RemoveDestination } from './remove-destination.tsx';
import { WatchdogSection } from './watchdog-section.tsx';

interface Props {
  type: DestinationType;
  /** The destination to edit. Without one, the editor adds a destination. */
  saved?: DestinationView;
}

/** Unlike other forms it keeps no draft, since the URL is a secret. */
export function DestinationEditor({ type, saved }: Props): JSX.Element {
  const leave = useWayOut(ROUTES.settings);
  const [name, setName] = useState(saved?.name ?? say(`usualName_${type}`));
  const [chosenShare, setShare] = useState<DestinationView['share']>();
  // Until chosen here it follows what is saved, so that saving cannot undo a limit set elsewhere.
  const share = chosenShare ?? saved?.share ?? 'subject';
  const [watchdog, setWatchdog] = useState<number | null>();
  const keepsAddress = saved && saved.problem?.code !== 'PASSWORD_REQUIRED';
  const [address, setAddress] = useState(keepsAddress ? undefined : newAddressDraft(type));
  const [hasPassed, setHasPassed] = useState(false);
  const testing = useTask();
  const saving = useTask();

  function forgetAnswers(): void {
    setHasPassed(false);
    testing.reset();
    saving.reset();
  }

  function changeAddress(changes: Partial<AddressDraft>): void {
    forgetAnswers();
    setAddress((current) => ({ ...(current ?? newAddressDraft(type)), ...changes }));
  }

  function test(): Promise<void> {
    forgetAnswers();
    return testing.run(async () => {
      await call(
        'destinations.test',
        address ? { name, type, ...addressOf(address) } : { id: saved?.id ?? '' },
      );
      setHasPassed(true);
    });
  }

  function save(event: Event): Promise<void> {
    event.preventDefault();
    forgetAnswers();
    const typed = address && addressOf(address);
    return saving.run(async () => {
      await (saved
        ? call('destinations.update', { id: saved.id, share, watchdog, ...typed })
        : call('destinations.create', { name, type, share, watchdog, url: '', ...typed }));
      showToast({ text: say(saved ? 'saved' : 'destinationAdded') });
      leave();
    });
  }

  return (
    <Screen title={saved?.name ?? say(`add_${type}`)} back={ROUTES.settings}>
      <form class="form destination" onSubmit={save}>
        <ProblemBanner problem={saved?.problem} />
        <Banner tone="note">
          <p>{say(`whoReads_${type}`)}</p>
          <p>{say('mustBeAwake')}</p>
        </Banner>
        {!saved && (
          <TextField
            label={say('destinationName')}
            hint={say('destinationNameHint')}
            required
            value={name}
            onInput={setName}
          />
        )}
        {address ? (
          <AddressSection type={type} draft={address} change={changeAddress} />
        ) : (
          <fieldset class="section">
            <legend>{say(`type_${type}`)}</legend>
            <p class="hint">{say('urlIsSecret')}</p>
            <div class="buttons">
              <Button onClick={() => changeAddress({})}>{say(`replace_${type}`)}</Button>
            </div>
          </fieldset>
        )}
        <fieldset class="section">
          <legend>{say('whatLeaves')}</legend>
          <SelectField
            label={say('share')}
            hint={say(`shareHint_${share}`)}
            value={share}
            options={sayEach(SHARES, (each) => `share_${each}`)}
            onChange={(chosen) => setShare(chosen as typeof share)}
          />
        </fieldset>
        {type === 'ntfy' && (
          <WatchdogSection
            length={watchdog === undefined ? saved?.watchdog : watchdog}
            onChange={setWatchdog}
          />
        )}
        {saved && <RemoveDestination destination={saved} />}
        {hasPassed && (
          <Banner tone="success" isAnswer>
            {say(`testTaken_${type}`)}
          </Banner>
        )}
        <ProblemBanner problem={testing.problem ?? saving.problem} isAnswer />
        <div class="form-foot">
          <Button isBusy={testing.isRunning} onClick={test}>
            {say('testDestination')}
          </Button>
          <Button kind="primary" isBusy={saving.isRunning}>
            {say('saveDestination')}
          </Button>
        </div>
      </form>
    </Screen>
  );
}
