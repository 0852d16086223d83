/** MQTT 3.1.1 section 4.7: `+` is one level, `#` is the rest, and neither matches a leading `$` level. */
export function topicMatches(filter: string, topic: string): boolean {
  const wanted = filter.split('/');
  const levels = topic.split('/');
  if (topic.startsWith('$') && (wanted[0] === '+' || wanted[0] === '#')) return false;
  for (const [index, level] of wanted.entries()) {
    if (level === '#') return true;
    if (index >= levels.length || (level !== '+' && level !== levels[index])) return false;
  }
  return wanted.length === levels.length;
}

/** A broker drops the whole connection of a client that publishes on a topic which is not one. */
export function isPublishableTopic(topic: string): boolean {
  return topic !== '' && !/[+#\p{Cc}]/u.test(topic) && Buffer.byteLength(topic) <= 0xffff;
}
