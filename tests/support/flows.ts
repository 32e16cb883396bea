/** Fills the form for a new account by hand, up to but not including saving it. */
export async function fillAccount(tab, account) {
  await tab.click('Add account');
  await fillServer(tab, account);
}

export async function fillServer(tab, account) {
  await tab.type('Email address', account.email);
  await tab.click('Enter the server myself');
  await tab.type('IMAP server', account.host);
  await tab.type('Port', String(account.port));
  await tab.type('Password', account.password);
}

/** A browser that already watches a mailbox under these rules. */
export async function watchIn(browser, mailbox, rules, account) {
  await browser.rulie.addAccount(mailbox.account(account));
  await browser.rulie.importRules(...rules);
}

/** Opens the first line of Activity that has this text. */
export async function openActivity(tab, text) {
  await tab.untilText(text);
  await tab.page.$$eval(
    '.activity-line',
    (lines, wanted) => lines.find((each) => each.textContent.includes(wanted)).click(),
    text,
  );
}
