import { execFileSync, spawn } from 'node:child_process';
import { chmodSync, mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { Mailbox } from './mailbox.ts';
import { freePort, greets, stopProcess } from './processes.ts';
import { scratchFolder, scratchPath } from './scratch.ts';
import { until } from './until.ts';

const IS_ROOT = process.getuid() === 0;
const NOBODY = 65534;
export const MAIL_OWNER = IS_ROOT ? { uid: NOBODY, gid: NOBODY } : userInfo();

/** A private Dovecot on loopback: `port` takes plain text and STARTTLS, `tlsPort` takes TLS. */
export class Dovecot {
  folder = scratchFolder('dovecot');
  mailboxes = [];

  /** `settings` go into Dovecot's configuration, and `openssl` is that of its TLS library. */
  static async start({ certificate = 'trusted', settings = '', openssl = '' } = {}) {
    const server = new Dovecot();
    Object.assign(server, {
      certificate,
      settings,
      port: await freePort(),
      tlsPort: await freePort(),
    });
    for (const name of ['mail', 'users']) {
      mkdirSync(join(server.folder, name));
      chmodSync(join(server.folder, name), 0o777);
    }
    writeFileSync(join(server.folder, 'openssl.cnf'), openssl);
    await server.resume();
    return server;
  }

  async newMailbox({ password = `pass-${crypto.randomUUID()}`, user } = {}) {
    const mailbox = new Mailbox(this, user ?? `user${this.mailboxes.length}@mail.example`);
    this.mailboxes.push(mailbox);
    this.setPassword(mailbox, password);
    return mailbox;
  }

  async changePassword(mailbox, password) {
    this.setPassword(mailbox, password);
    mailbox.close();
    await until(() => mailbox.imap().catch(() => false));
  }

  /** A file for each user, since Dovecot looks for changes to one only once a second. */
  setPassword(mailbox, password) {
    mailbox.password = password;
    const path = join(this.folder, 'users', mailbox.user);
    writeFileSync(
      `${path}.new`,
      `${mailbox.user}:{PLAIN.B64}${Buffer.from(password).toString('base64')}\n`,
    );
    renameSync(`${path}.new`, path);
  }

  async resume() {
    const path = join(this.folder, 'dovecot.conf');
    writeFileSync(path, this.configuration());
    const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin:/usr/local/sbin` };
    this.process = spawn('dovecot', ['-F', '-c', path], {
      env,
      stdio: ['ignore', 'ignore', 'inherit'],
      detached: true,
    });
    await until(() => greets(this.port));
  }

  doveadm(...args) {
    execFileSync('doveadm', ['-c', join(this.folder, 'dovecot.conf'), ...args]);
  }

  /** `SIGKILL` takes the sessions down too, with no goodbye. */
  async halt(signal = 'SIGKILL') {
    for (const mailbox of this.mailboxes) {
      mailbox.close();
    }
    const stopped = stopProcess(this.process, signal);
    try {
      process.kill(-this.process.pid, signal);
    } catch {
      // It was down already.
    }
    await stopped;
  }

  configuration() {
    const { folder, certificate } = this;
    const { username } = userInfo();
    const group = execFileSync('id', ['-gn'], { encoding: 'utf8' }).trim();
    const asOrdinaryUser = `
      default_login_user = ${username}
      default_internal_user = ${username}
      default_internal_group = ${group}`;
    return `
      ${IS_ROOT ? '' : asOrdinaryUser}
      base_dir = ${folder}/run
      state_dir = ${folder}/state
      log_path = ${folder}/log
      protocols = imap
      import_environment = $import_environment OPENSSL_CONF=${folder}/openssl.cnf
      listen = 127.0.0.1
      ssl_cert = <${scratchPath(`${certificate}.pem`)}
      ssl_key = <${scratchPath(`${certificate}.key`)}
      disable_plaintext_auth = no
      auth_mechanisms = plain login
      auth_failure_delay = 0
      first_valid_uid = 1
      first_valid_gid = 1
      mail_location = maildir:~/Maildir
      mail_fsync = never
      mail_max_userip_connections = 200
      namespace inbox {
        inbox = yes
        separator = /
        mailbox Sent {
          special_use = \\Sent
        }
        mailbox Archive {
          special_use = \\Archive
        }
      }
      passdb {
        driver = passwd-file
        args = ${folder}/users/%u
        mechanisms = plain login
      }
      userdb {
        driver = static
        args = uid=${MAIL_OWNER.uid} gid=${MAIL_OWNER.gid} home=${folder}/mail/%u allow_all_users=yes
      }
      service anvil {
        chroot =
        unix_listener anvil-auth-penalty {
          mode = 0
        }
      }
      service imap-login {
        chroot =
        inet_listener imap {
          port = ${this.port}
        }
        inet_listener imaps {
          port = ${this.tlsPort}
        }
      }
      ${this.settings}
    `;
  }
}
