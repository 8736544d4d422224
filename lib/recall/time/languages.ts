import type { Chrono } from 'chrono-node';
import { wordsOf } from './words.ts';

/** Each list is of words in lower case, with spaces between them. */
export interface Language {
  load(): Promise<{ casual: Chrono }>;
  /** Its parser is loaded only for a text with one of these, and only a phrase with one is believed. */
  cues: string;
  /** A cue that is also a name, or a word elsewhere. It counts only alone, or beside a word that tells the language. */
  shared?: { cue: string; beside: string };
  /** Tell "three days ago" from "the last three days". */
  ago?: string;
  since?: string;
  /** What stands before "yesterday" to make it the day before, where the parser overlooks that. */
  dayBefore?: string;
  /** What a question may have besides a time, and still ask about nothing else. */
  fillers: string;
  /** Written without spaces. */
  isUnspaced?: boolean;
}

export const ENGLISH: Language = {
  load: () => import('chrono-node/en'),
  cues: '',
  dayBefore: 'day before ',
  fillers: `a about activity add added all an and any anything are at been change changed changes create created did do
    doing done edited everything for from give going got had happen happened happening has have i in is learn learned
    list me modified my new news note noted notes of on our over please recap s save saved show summarise summarize
    summary tell that the there things to up update updated updates us was we went were what whats which within work
    worked working write written wrote`,
};

export const OTHER_LANGUAGES: Language[] = [
  {
    load: () => import('chrono-node/de'),
    cues: 'gestern vorgestern heute letzte letzten letzter letztes vergangene vergangenen tagen woche wochen monat monaten jahren',
    ago: 'vor',
    since: 'seit',
    fillers: `was ist hat habe haben ich wir sich es gab war in den der im am von vom notizen passiert geschah geschehen
      geändert gemacht geschrieben neu neues los`,
  },
  {
    load: () => import('chrono-node/fr'),
    cues: 'aujourd dernier dernière derniers dernières jours semaine semaines mois',
    shared: { cue: 'hier', beside: 'qu que quoi quel quelle qui est ai avons nous le la les une d depuis avant fait' },
    ago: 'il',
    since: 'depuis',
    dayBefore: 'avant-',
    fillers: `qu que quoi quel quelle est ce qui s il a ai j nous avons on t de d le la les notes passé changé fait écrit
      neuf était`,
  },
  {
    load: () => import('chrono-node/es'),
    cues: 'hoy',
    shared: { cue: 'ayer', beside: 'qué que cuál quién cómo dónde el la los las de desde hice hicimos pasó' },
    since: 'desde',
    dayBefore: 'antes de ',
    fillers: 'qué que cuál se ha de el la las notas pasó paso pasado ocurrió cambió cambiado hice hicimos escribí',
  },
  {
    load: () => import('chrono-node/pt'),
    cues: 'ontem hoje',
    since: 'desde',
    dayBefore: 'antes de ',
    fillers: 'o que eu de as notas aconteceu mudou fiz fizemos escrevi',
  },
  {
    load: () => import('chrono-node/it'),
    cues: 'ieri oggi scorso scorsa giorni settimana settimane mesi',
    ago: 'fa',
    since: 'da',
    dayBefore: 'altro ',
    fillers: 'che cosa cos è ho abbiamo di l le note successo cambiato fatto scritto',
  },
  {
    load: () => import('chrono-node/nl'),
    cues: 'gisteren vandaag vorige vorig afgelopen geleden',
    ago: 'geleden',
    since: 'sinds',
    fillers: 'wat is er heb hebben ik we de van notities gebeurd gebeurde veranderd gedaan geschreven',
  },
  {
    load: () => import('chrono-node/sv'),
    cues: 'igår idag förrgår',
    since: 'sedan',
    fillers: 'vad har jag vi i från anteckningar hände hänt ändrades gjorde skrev',
  },
  {
    load: () => import('chrono-node/fi'),
    cues: 'tänään toissapäivänä sitten',
    shared: { cue: 'eilen', beside: 'mitä mikä kuka missä miksi oli tapahtui muistiinpanot' },
    ago: 'sitten',
    fillers: 'mitä mikä muistiinpanot tapahtui muuttui tein teimme kirjoitin',
  },
  {
    load: () => import('chrono-node/ru'),
    cues: 'вчера позавчера сегодня прошлой прошлом прошлый прошлую назад',
    ago: 'назад',
    fillers: 'что я мы за заметки было произошло случилось изменилось делал делала делали нового',
  },
  {
    load: () => import('chrono-node/uk'),
    cues: 'вчора позавчора сьогодні минулого минулому тому',
    ago: 'тому',
    fillers: 'що я ми за нотатки було сталося відбулося змінилося робив робила робили нового',
  },
  {
    load: () => import('chrono-node/vi'),
    cues: 'hôm trước',
    ago: 'trước',
    fillers: 'chuyện điều gì đã có tôi làm xảy ra thay đổi ghi chú',
  },
  {
    load: () => import('chrono-node/id'),
    cues: 'kemarin hari lalu',
    ago: 'lalu',
    since: 'sejak',
    fillers: 'apa yang saya kita catatan terjadi berubah lakukan',
  },
  {
    load: () => import('chrono-node/ar'),
    cues: 'أمس الماضي الماضية',
    fillers: 'ماذا ما الذي في حدث تغير فعلت ملاحظات',
  },
  {
    load: () => import('chrono-node/ja'),
    cues: '昨日 今日',
    dayBefore: '一',
    fillers: '何 なに が は の を に か です あった ありました した しました 起きた 変わった 変更 メモ ノート',
    isUnspaced: true,
  },
  {
    load: () => import('chrono-node/zh'),
    cues: '昨天 今天',
    fillers: '我们 我們 我 发生 發生 做 有 了 的 什么 什麼 变化 變化 笔记 筆記',
    isUnspaced: true,
  },
];

const listed = (list = ''): string[] => list.split(/\s+/).filter(Boolean);

/** Whether any of a text's words is in one of the language's lists. */
export function hasAny(words: string[], list: string | undefined, { isUnspaced }: Language): boolean {
  return listed(list).some((entry) => (isUnspaced ? words.some((run) => run.includes(entry)) : words.includes(entry)));
}

export function mayHaveTime(words: string[], language: Language): boolean {
  const { cues, shared } = language;
  if (hasAny(words, cues, language)) return true;
  if (!shared || !words.includes(shared.cue)) return false;
  return words.length === 1 || hasAny(words, shared.beside, language);
}

export function isOnlyFillers(text: string, language: Language): boolean {
  const fillers = listed(language.fillers);
  if (!language.isUnspaced) return wordsOf(text).every((word) => fillers.includes(word));
  const longestFirst = fillers.sort((a, b) => b.length - a.length);
  return wordsOf(longestFirst.reduce((rest, filler) => rest.replaceAll(filler, ' '), text)).length === 0;
}
