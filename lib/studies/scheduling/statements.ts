import type { Claim } from "../claim.ts";

type Measure = "total" | "sum_of_squares" | "max";

/** One seed's result for a policy, in the usual case unless another is named. */
export type MeasureOf = (policy: string, measure: Measure, caseName?: string) => number;

/** A claim, with the way to work out its figure from one seed's runs. */
export interface SeededClaim extends Omit<Claim, "paper" | "estimate"> {
  figure(of: MeasureOf): number;
}

const WORDS: Readonly<Record<Measure, string>> = { total: "total", sum_of_squares: "sum of squares", max: "highest" };

/** The policy that aims at each measure, and SPACE's ratio to it in section 7.2. */
const AIMS = [
  ["TotalTS", "total-ts", "total", 1.33],
  ["2NormTS", "2norm-ts", "sum_of_squares", 2.27],
  ["MaxTS", "max-ts", "max", 8.81],
] as const;

/** The claims that can be tested on any movement. */
export function generalClaims(): SeededClaim[] {
  const beating = ([title, policy, measure, spaceRatio]: typeof AIMS[number]): SeededClaim[] =>
    [["SPACE", "space"], ["round-robin", "round-robin"]].map(([rivalTitle, rival]) => ({
      claim: `${title} leaves a lower ${WORDS[measure]}${
        measure === "sum_of_squares" ? " of" : ""
      } inconsistency than ${rivalTitle}`,
      measure: `${rivalTitle}'s ${WORDS[measure]} over ${title}'s`,
      paperValue: rival === "space" ? spaceRatio : null,
      holds: { above: 1 },
      figure: (of) => of(rival, measure) / of(policy, measure),
    }));
  return [
    ...AIMS.flatMap(beating),
    {
      claim: "When capacity is scarce, SPACE's worst situation is worse than round-robin's",
      measure: "SPACE's highest over round-robin's, at a third of the capacity",
      paperValue: 5,
      holds: { above: 1 },
      figure: (of) => of("space", "max", "scarce") / of("round-robin", "max", "scarce"),
    },
    {
      claim: "A delay that varies more leaves more inconsistency",
      measure: "TotalTS's total with jitter of 50% of the delay, over that with 5%",
      paperValue: null,
      holds: { above: 1 },
      figure: (of) => of("total-ts", "total", "jittery") / of("total-ts", "total"),
    },
    {
      // The paper says only that the effect is slight. We take that to mean under a tenth.
      claim: "Misjudging the mean delay by half costs little",
      measure: "rise in TotalTS's total, the worse of the two ways, %",
      paperValue: null,
      holds: { below: 10 },
      figure(of): number {
        const worse = Math.max(of("total-ts", "total", "overestimated"), of("total-ts", "total", "underestimated"));
        return 100 * (worse / of("total-ts", "total", "jittery") - 1);
      },
    },
  ];
}

/** The claims about the paper's own world. */
export function circleClaims(): SeededClaim[] {
  const gain = (of: MeasureOf, name: string): number => of("space", "total", name) / of("total-ts", "total", name);
  return [
    {
      claim: "MaxTS leaves no situation above 0.25",
      measure: "MaxTS's highest inconsistency, units × s",
      paperValue: null,
      holds: { below: 0.25 },
      figure: (of) => of("max-ts", "max"),
    },
    {
      claim: "Among identical entities, the policy makes no difference",
      measure: "SPACE's total over TotalTS's, with one radius and one speed",
      paperValue: 1,
      holds: { above: 0.99, below: 1.01 },
      figure: (of) => gain(of, "alike"),
    },
    {
      claim: "The gain of time-space scheduling grows as entities differ",
      measure: "SPACE's total over TotalTS's with radii of 0.1 to 9.9, over the same with one radius",
      paperValue: null,
      holds: { above: 1 },
      figure: (of) => gain(of, "unlike") / gain(of, "alike"),
    },
  ];
}
