import { termFinder } from '../../engine/text/analyze.ts';

/** What nearly any request to a coding agent may say, whatever it is about. */
const EVERYDAY = `able above across add adjust again ago ahead almost along already although always another anymore
anyone anything anywhere apply around ask available away back bad became become begin behind believe below beside best
better big bigger bit break bring broken bug build call came cause change check class clean code come comment commit
component correct create curious current currently day default define delete different do doc document documentation
done down easy edit either else end enough error especially even eventually ever every everything exactly example exist
expect explain extra extract fail failure fairly far feel few fewer fewest file find fine finish first fix folder folks
follow forget forgot found function further gave generate get give go gone good got guy handle happen hard help helper
hope however idea implement import improve include inline inside instead interesting issue item itself keep kept kind
knew know larger largest last lately later least leave left less let like likely line lint list little long look lot
made main make many matter maybe mean meant method mine minute module mostly move myself name nearly need neither never
new next nobody nothing now number obviously off okay old one open option others otherwise out part pass people perhaps
pick place please plus possible prefer pretty print problem project properly push put quick rather read ready really
reason recently redo refactor remove rename replace result return review rewrite right run said same saw say second see
seem seen set several short shorter show simple simpler simply since slightly small smaller somebody somehow someone
something sometimes somewhere soon sort split start still stop stuff supposed sure take taken tell test thing think
three tidy till time today told took towards tried trouble try turn tweak two type typo understand undo unless up
update upon use used useful user usually value variable via want way week went whatever whenever whole whose wish
within without word work worse worth wrap write wrong wrote yesterday yet
cant wont doesnt didnt isnt arent wasnt ive id ill hes shes thats whats theres lets were weve youre pls etc vs re
src lib libs app apps pkg cmd bin dist internal util utils common shared index package packages node_modules home usr var
tmp js jsx ts tsx mjs cjs py rb rs md txt html css json yaml yml spec http https www com org
der das den dem ein eine und ist nicht mit von zu auf bitte ich wir le la les un une des du et est pas pour dans avec ce
cette el los las una del en por para con es`;

/** Words of ordinary English and of programming. Each says a little, and two or three together may name a subject. */
const ORDINARY = `accept access accident account achieve action active actual address admin advice affect afternoon age
agree alert align allow alone alphabetical alternative amount animation announce annoy answer apart api appear
application approach area argument array arrive arrow article aside aspect assert assets assign assume async attach
attempt attention author auto automatic average avoid aware backend background badge bar base bash basic batch beginner
behavior behaviour belong benchmark benefit beyond binary bind black blank block blog blue board body bold book boolean
border bottom bound box branch brand brief bright browser bucket bullet bump bundle busy button byte cache calculate
callback cannot card care case cast catch category center centre chain chance channel character chart cheap checkbox
child choose ci circle clarify clear cli click client clone close collapse collect collection color colour column
combine command company compare compile complete complex compose compute concept concern condition config configuration
confirm connect connection consider consistent console const constant constructor contain content context contrast
control convert copy core corner cost count counter couple cover coverage crash cross curve custom customer cut cycle
damage dark data database date db dead deal debug decent decide declare decrease deep definition delay demo depend
dependency derive describe description design detail detect dev develop development device dialog diff difference
direct direction directory disable disappear discuss display distance divide dot double download draft drag draw drive
drop dropdown due dump duplicate dynamic early edge editor effect efficient eight element email embed emit empty enable
endpoint engineer engineering ensure enter entire entry enum env environment equal escape evaluate evening event exact
except exception exit expand experience explanation export expose express expression extend extension external face
fact fair fall false fancy fast feature fetch field figure fill filter final fit five fixture flag flat flatten flex
flip float flow focus font footer force form format forward four frame free fresh friday friend front frontend full
funny future gap general generic git global goal golang graph gray green grey grid group grow guard guess guide half
hand handler handy head header heading heavier heavy height hidden hide high hint history hit hold hook horizontal hour
hover huge human hundred icon identical ignore image immediately impact important increase indent indicate individual
info information inherit init initial inner input insert inspect install instance integer integrate intend interest
interface introduce invalid invoke iterate java javascript job join jump key keyboard keyword kill label language large late
launch layer layout lazy lead learn length letter level library lift light limit link literal live load loader local
location lock log logic longer loop lose lost low lower machine major manage manual map margin mark markdown markup
match material max measure member memory mention menu merge mess message middle migrate min minimal minor miss mix mock
modal mode model modern modify moment monday month morning mount mouse multiple mutable narrow native natural navigate
near neat necessary negative nest network night nine node noise normal note notice npm null object obvious occur offer
office often operation operator optimize optional order ordinary original outer output outside overall overlap override
owner padding page pair panel paragraph parameter parse partial particular paste path pattern pause pay peer per
perform period person piece pin pixel placeholder plain plan platform play point pointer popular port position positive
post practice prefix prepare present press prevent preview previous primary priority private procedure process produce
product program progress promise prop proper property propose protect provide provider public publish pull purpose
python quality query question queue quiet quote raise random range rare rate raw reach react readable readme real
receive receiver recent recommend record recursive red reduce refer reference refresh regex regular relate relative
release reload rely remain remember remote render reorder repair repeat reply repo report represent request require
reset resize resolve resource respond response responsive rest restore retry reuse reverse revert risk root rough round
route row rule rust safe sample saturday save scale scan schedule scope screen script scroll search section select send
sense sent sentence separate sequence serious serve server service setting setup seven shape share sheet shift ship
shortcut side sidebar sign signal silent similar single sit site six size skeleton skip slice slow snapshot snippet
solution solve source space special specific speed spell spend spinner spot sql square stable stack stage standard
state statement static status stay step stick store story straight strange stream strict string strip strong structure
stub stuck style subject submit success suffix suggest suit suite sum summary sunday support surface swap switch symbol
sync syntax system tab table tag tail talk tall target task team template temporary ten tend term text theme thin
thousand thread throw thursday ticket tight tiny tip title toggle token tool tooltip top topic total touch trace track
transform translate tree trick trigger trim true tuesday tutorial twice typeerror typescript typical ugly undefined
underline unexpected union unique unit universal unknown unnecessary unused upgrade upper url usage usual utility valid
validate variant various verify version vertical view visible visual wait walk warn warning watch web wednesday weekend
weight weird white wide widget width window wire worry wrapper year zero zoom`;

const WORTH_OF_ORDINARY = 0.5;

/**
 * How much each term can say about what a prompt is about, from 0 to 1. A vault is too small to tell: there, "explain"
 * is as rare as "Postgres".
 */
export function specificity(terms: string[]): (term: string) => number {
  // Only the words that start like a term are analysed, since stemming all would take longer than the search.
  const find = termFinder(terms);
  const [everyday, ordinary] = [EVERYDAY, ORDINARY].map((words) => new Set(find(words).map(({ term }) => term)));
  return (term) => {
    if (everyday?.has(term) || /^\d{1,2}$|^[a-z]$/.test(term)) return 0;
    return ordinary?.has(term) || term.includes('-') ? WORTH_OF_ORDINARY : 1;
  };
}
