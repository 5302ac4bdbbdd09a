// A promoted marshaler takes over the outer struct, or two cancel out.

import type { Evidence } from '../../analysis/encoders/evidence';
import { HOOK_NAMES } from '../../semantics/encoding/libraries/encoders';
import { lookupMember } from '../../semantics/members/lookup';
import { cancellationFindings } from '../encoding/cancellations';
import { emptyWrapperFindings } from '../encoding/empty-wrappers';
import {
  isZeroFindings,
  nilHookFindings,
  ownHookFindings,
  tableNameFindings,
  unallocatedHookFindings,
} from '../encoding/other-hooks';
import { plainTypeFindings, receiverFindings } from '../encoding/partial-encodings';
import type { TakeoverFindings } from '../encoding/takeovers';
import { takeoverFindings } from '../encoding/takeovers';
import { visitEncodedStructs } from '../encoding/visitor';
import type { Rule, RuleExplanation } from '../rule';

const EXPLANATION: RuleExplanation = {
  example: `package main

import (
	"encoding/json"
	"fmt"
	"time"
)

type Booking struct {
	time.Time \`json:"start"\`
	Room      string \`json:"room"\`
}

func main() {
	data, _ := json.Marshal(Booking{Room: "attic"})
	fmt.Println(string(data))
}
`,
  problem: [
    '`Booking` has the `MarshalJSON` of `time.Time`, whatever the tag says, so Go prints only the time:',
  ],
  output: `"0001-01-01T00:00:00Z"
`,
  findings: [
    'main.go:9:6: JSON encoding and decoding of Booking runs only the promoted Time.MarshalJSON and Time.UnmarshalJSON, and loses Room; declare MarshalJSON and UnmarshalJSON on Booking, or give the embedded field a name (promoted-marshaler)',
  ],
  details: [
    'The rule knows the hooks of the libraries of [Encoders](encoders.md), `Scan` and `Value` among them,',
    'each by its exact signature, and those that any other library asks for by an interface of its own.',
    'It also reports:',
    '',
    "- a promoted hook that outranks the struct's own, as `MarshalJSON` does `MarshalText`;",
    '- two hooks that cancel out, because two embedded fields bring the name at one depth;',
    '- a promoted `IsZero` under `omitzero` or `omitempty`, and a promoted `TableName` of gorm;',
    '- a decoding hook that is promoted through a nil pointer, or that uses one;',
    '- any other promoted method that hands its receiver to a library, as `func (b *Base) ToJSON()` does,',
    '  where it is called on a struct with data of its own;',
    '- a hook whose `type plain T` still has the promoted hook of the same name;',
    '- a wrapper that is encoded as nothing, such as a value that embeds `big.Int`.',
    '',
    'An exported struct of plain data that JSON would cut short is information where no witness is in sight,',
    'unless only the embedded struct has tags.',
    '',
    '**Silent** on a wrapper with no other field to lose; where the struct declares the method itself; and where',
    'its own unmarshaler derives the other fields from the embedded part, or keeps the raw input in it.',
  ],
  cure: ['Give the field a name (`Start time.Time`), or declare the methods on the outer struct.'],
};

export const PROMOTED_MARSHALER: Rule = {
  code: 'promoted-marshaler',
  severity: 'warning',
  summary: 'A promoted marshaler takes over, and the outer fields are not encoded.',
  explanation: EXPLANATION,
  visit: visitEncodedStructs(async (evidence) => {
    const hasHooks = promotesHooks(evidence);
    const { findings, reported } = hasHooks ? await takeoverFindings(evidence) : NO_TAKEOVERS;
    const cancellations = hasHooks ? await cancellationFindings(evidence, reported) : [];
    const ownHooks = await ownHookFindings(
      evidence,
      reported.map(({ method }) => method),
    );
    const certain = [
      ...findings.filter(({ lacksWitness }) => !lacksWitness),
      ...cancellations,
      ...ownHooks,
      ...(await tableNameFindings(evidence)),
      // A hook that takes over loses the fields whether they are zero or not.
      ...(reported.length === 0 ? await isZeroFindings(evidence) : []),
      ...(hasHooks && reported.length === 0 ? await nilHookFindings(evidence) : []),
      ...(await emptyWrapperFindings(evidence)),
      ...(await unallocatedHookFindings(evidence)),
      ...plainTypeFindings(evidence),
      ...(reported.length === 0 ? await receiverFindings(evidence) : []),
    ];
    return certain.length > 0 ? certain : findings;
  }),
};

const NO_TAKEOVERS: TakeoverFindings = { findings: [], reported: [] };

function promotesHooks({ context, subject }: Evidence): boolean {
  return [...HOOK_NAMES].some((name) => {
    const lookup = lookupMember(context.checker, subject.type, name, undefined);
    return lookup.kind === 'ambiguous' || (lookup.kind === 'found' && lookup.selection.path.length > 0);
  });
}
