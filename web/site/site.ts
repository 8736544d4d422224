import { finderFor } from './finder.ts';
import { SearchBox } from './search-box.ts';

const box = document.querySelector<HTMLElement>('.search');
if (box) new SearchBox(box, finderFor(box.dataset)).listen();
