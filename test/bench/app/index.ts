// The benchmarks' entry point: the whole product, with the two references in the same bundle.
import '../../../functions/index.ts';
import './direct-design.ts';
import './floor.ts';
import './usage.ts';
