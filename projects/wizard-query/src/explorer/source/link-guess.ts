const LONGEST_LINK = 2000;
const URL_LIKE = /^(?:https?:\/\/\S|(?:\.{0,2}\/|#\/)\S*$)/i;
const FILE_LIKE =
  /^[^\n<>]{1,200}\.(?:jsonl?|ndjson|xml|rss|atom|opml|x?html?|ya?ml|[ct]sv|txt|gz)(?:[?#]\S*)?$/i;
const LINK_KEY = /(?:^|[_:-])(?:href|url|link|loc|src|next)$|[a-z](?:Url|Href|Link)$|^\$ref$/;

export function looksLikeLink(key: unknown, value: unknown): boolean {
  if (typeof value !== 'string' || value.length > LONGEST_LINK || String(key).startsWith('xmlns'))
    return false;
  if (URL_LIKE.test(value) || FILE_LIKE.test(value)) return true;
  return LINK_KEY.test(String(key)) && /^[^\s:#]\S*$/.test(value) && !/^\w+:/.test(value);
}
