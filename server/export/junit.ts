// Runs as JUnit XML, in the form that Jenkins and GitLab read: a suite for each, with a case for each thing judged.
import { judgeBudgets } from '@/lib/run/budgets';
import type { Finding, FindingKind, Run } from '@/lib/run/run';
import { VERDICT_OF } from '@/lib/run/verdict';
import { runName } from '@/lib/run/words';
import { markup, type Content, type Markup } from './markup';

interface Fault {
  element: 'failure' | 'error' | 'skipped';
  type: string;
  message: string;
}

interface Case {
  name: string;
  ms?: number | null;
  fault?: Fault;
  /** What a reader should know of a case that passed, too. */
  output?: string[];
}

interface Suite {
  name: string;
  /** GitLab tells cases apart by this and their name, and shows no suites. */
  classname: string;
  ms?: number | null;
  properties?: [name: string, value: string][];
  cases: Case[];
}

/** `trouble` says why the command as a whole did not do its job, where its runs do not. */
export function junitXml(runs: readonly Run[], trouble?: string): string {
  const suites = runs.map((run, index) => suiteOf(run, runs.length > 1 ? index + 1 : null));
  if (trouble !== undefined || runs.length === 0) {
    const fault: Fault =
      trouble === undefined
        ? { element: 'skipped', type: 'incomplete', message: 'There was no operation to judge.' }
        : { element: 'error', type: 'command', message: trouble };
    suites.push({ name: 'syncscope', classname: 'syncscope', cases: [{ name: 'outcome', fault }] });
  }
  return markup`<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="syncscope"${tally(suites.flatMap(({ cases }) => cases))}>${suites.map(suiteXml)}
</testsuites>
`.text;
}

/** A case keeps its name from night to night, so it goes by the run's `place` in the file and not by its id. */
function suiteOf(run: Run, place: number | null): Suite {
  const budgets = judgeBudgets(run).map(({ key, figure, result, message }): Case => {
    const finding = run.findings.find(
      ({ kind, detail }) => kind === 'budget-missed' && detail?.includes(`(budgets.${key})`),
    );
    const fault: Fault = {
      element: result === 'open' ? 'error' : 'failure',
      type: 'budget-missed',
      message: finding?.message ?? message,
    };
    return {
      name: key,
      ms: key === 'maxFailed' ? null : figure,
      fault: result === 'met' ? undefined : fault,
      output: [message],
    };
  });
  const output = [`Verdict: ${run.verdict ?? 'none yet'}`, ...run.findings.map(({ message }) => message)];
  return {
    name: `${run.storeName}: ${runName(run)}`,
    classname: `syncscope.${run.source === 'unit' ? 'log' : run.storeName.replace(/\./g, '_')}${place === null ? '' : `.${place}`}`,
    ms: run.durationMs,
    properties: [
      ['verdict', run.verdict ?? 'open'],
      ...Object.entries(run.labels).map(([key, value]): [string, string] => [`label.${key}`, value]),
    ],
    cases: [
      { name: 'outcome', ms: run.durationMs, fault: outcomeFault(run, budgets.length > 0), output },
      { name: 'order rules', fault: faultOf('failure', ofKinds(run, 'rule-broken')) },
      ...budgets,
    ],
  };
}

/** Warnings pass, as they do for the exit code. What is not known is never shown as a pass. */
function outcomeFault(run: Run, isGate: boolean): Fault | undefined {
  if (run.verdict === null) return { element: 'error', type: 'incomplete', message: 'The operation has not ended.' };
  const gaps = run.findings.filter(({ kind }) => VERDICT_OF[kind] === 'unknown');
  return (
    faultOf('failure', ofKinds(run, 'aborted', 'medium-not-answering')) ?? faultOf(isGate ? 'failure' : 'skipped', gaps)
  );
}

function ofKinds({ findings }: Run, ...kinds: FindingKind[]): Finding[] {
  return findings.filter(({ kind }) => kinds.includes(kind));
}

function faultOf(element: Fault['element'], findings: readonly Finding[]): Fault | undefined {
  const [first] = findings;
  return first && { element, type: first.kind, message: findings.map(({ message }) => message).join(' ') };
}

function tally(cases: readonly Case[]): Markup {
  const count = (element: Fault['element']): number => cases.filter(({ fault }) => fault?.element === element).length;
  return markup` tests="${cases.length}" failures="${count('failure')}" errors="${count('error')}" skipped="${count('skipped')}"`;
}

const seconds = (ms: number | null | undefined): string => ((ms ?? 0) / 1000).toFixed(3);

function suiteXml({ name, classname, ms, properties, cases }: Suite): Markup {
  const listed = properties?.map(([key, value]) => markup`\n      <property name="${key}" value="${value}"/>`);
  return markup`
  <testsuite name="${name}"${tally(cases)} time="${seconds(ms)}">${[
    listed && markup`\n    <properties>${listed}\n    </properties>`,
    cases.map((one) => caseXml(one, classname)),
  ]}
  </testsuite>`;
}

function caseXml({ name, ms, fault, output }: Case, classname: string): Markup {
  // GitLab shows an element's text, and Jenkins its message.
  const inside: Content = [
    fault?.element === 'skipped'
      ? markup`\n      <skipped message="${fault.message}"/>`
      : fault &&
        markup`\n      <${fault.element} type="${fault.type}" message="${fault.message}">${fault.message}</${fault.element}>`,
    output && markup`\n      <system-out>${output.map((line) => markup`${line}\n`)}</system-out>`,
  ];
  return markup`
    <testcase classname="${classname}" name="${name}" time="${seconds(ms)}">${inside}
    </testcase>`;
}
