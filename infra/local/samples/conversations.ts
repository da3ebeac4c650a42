// What is said in the sample calls. The agent speaks first, and the two take turns.

import type { CallTopic } from './interactions.ts';

interface Conversation {
  /** Text, Markdown or HTML, as different tenants' prompts produce. */
  summary: string;
  turns: string[];
  /** What the caller says when nobody answers. */
  voicemail?: string;
}

export const conversations: Record<CallTopic, Conversation> = {
  pump: {
    summary:
      '**Reason:** the pool pump hums but does not start.\n\n- Most likely the start capacitor\n- A replacement ships today for $38\n\n**Next step:** send a quote for a variable-speed pump.',
    turns: [
      'Pool supplies, how can I help?',
      'Our main pump hums when we switch it on, but it never starts.',
      'With the power off, does the shaft turn freely by hand?',
      'Yes, it spins with no trouble.',
      "Then it's most likely the start capacitor. I can ship one today for thirty-eight dollars.",
      'Please do. Could you quote a variable-speed pump as well?',
      "Of course. You'll have the quote this afternoon.",
    ],
  },
  lateOrder: {
    summary:
      'The caller chased a late order of chlorine tablets. The carrier has it at the depot and will deliver tomorrow before noon. The freight charge was waived.',
    voicemail: 'Hello, our chlorine tablets were due on Monday and we are nearly out. Please call back today.',
    turns: [
      'Thanks for calling. What can I do for you?',
      'Our chlorine tablets were due on Monday and nothing has come.',
      "I'm sorry about that. They were held at the depot, and are booked for tomorrow before noon.",
      'We have about two days left, so that should just do.',
      "I've taken the freight charge off the order as well.",
      'That is good of you, thanks.',
    ],
  },
  cloudyWater: {
    summary:
      '<h3>Cloudy water</h3><p>The water clouded after a busy weekend. The pH is <b>8.0</b> and free chlorine is low.</p><ol><li>Lower the pH to 7.4</li><li>Shock in the evening</li><li>Run the filter for 24 hours</li></ol><p>Ordered: 2 bottles of clarifier.</p>',
    turns: [
      'Technical help, good morning.',
      'The water has gone milky since the weekend.',
      'What do your latest readings say?',
      'The pH is eight, and there is hardly any free chlorine.',
      'Bring the pH down to seven point four, shock it this evening, and run the filter for a full day.',
      'All right. Add two bottles of clarifier to our next delivery, please.',
      "They're on it.",
    ],
  },
  heater: {
    summary:
      '## Heater fault\n\nThe heater shows a low-flow error and cuts out. Filter pressure is **10 psi above normal**.\n\n1. Backwash the filter\n2. If the error stays, replace the pressure switch (in stock)',
    voicemail:
      'The heater keeps cutting out with a low flow error, and we have lessons at four. Could someone ring me?',
    turns: [
      'Pool supplies, how can I help?',
      'The heater runs for a minute, then stops and shows low flow.',
      'How is the pressure on the filter gauge?',
      'About ten above where it usually sits.',
      'Backwash the filter first. If the error stays, we have the pressure switch in stock.',
      "I'll try that now and let you know.",
    ],
  },
  invoice: {
    summary:
      'The caller was billed twice for one drum of acid. The agent confirmed the duplicate line and will email a credit memo for $64.50 today.',
    turns: [
      'Accounts, good afternoon.',
      'Our last invoice shows two drums of acid, but we only had one.',
      "Let me look. Yes, the delivery note says one, so that's our mistake.",
      'Should we pay the rest, or wait?',
      "Pay the rest. I'll email a credit memo for sixty-four fifty today.",
      'Perfect, thank you.',
    ],
  },
  saltCell: {
    summary:
      '<p><strong>Issue:</strong> the salt chlorinator reports low salt, although a test shows 3,300 ppm.</p><p><strong>Advice:</strong> descale the cell. It is five years old, so a new one was quoted at <em>$420</em>.</p>',
    turns: [
      'Technical help, what seems to be the trouble?',
      'The chlorinator says low salt, but my test reads thirty-three hundred.',
      'Is there white scale on the plates? And how old is the cell?',
      "Quite a lot of scale. It's about five years old.",
      'Descale it first, though five years is a fair life. A new one is four hundred and twenty dollars.',
      "Send me that in writing and I'll get it approved.",
    ],
  },
  return: {
    summary:
      'Return agreed for four unopened filter cartridges of the wrong size. The right size ships today, with a prepaid return label in the box.',
    turns: [
      'Thanks for calling. What can I do for you?',
      'We ordered four filter cartridges and they are two inches too short.',
      'Are they still in their wrapping?',
      'Yes, we only held one up against the housing.',
      "Then I'll send the longer ones today, with a return label in the box.",
      'Great, that was easy.',
    ],
  },
  opening: {
    summary:
      '**Season opening order**\n\n| Item | Quantity |\n| --- | --- |\n| Shock, 25 lb | 6 |\n| Algaecide, 1 gal | 4 |\n| Test kit refill | 2 |\n\nDelivery on Friday, to the side gate.',
    turns: [
      'Sales, good morning.',
      "I'd like to place our opening order for the season.",
      'The same as last year? That was six pails of shock and four gallons of algaecide.',
      'Yes, and two refills for the test kit.',
      'I can get all of that to you on Friday.',
      'Friday is fine. Ask the driver to use the side gate.',
    ],
  },
  newAccount: {
    summary:
      'A first-time caller looks after twelve residential pools and asked about trade prices. The agent will send the price list and an account form. Delivery is free over $250.',
    turns: [
      'Pool supplies, how can I help?',
      "I've just started a pool cleaning round. Do you do trade prices?",
      'We do. How many pools do you look after?',
      'Twelve so far, all residential.',
      "That qualifies. I'll send the price list and an account form. Delivery is free over two hundred and fifty dollars.",
      "Sounds good. I'll fill it in tonight.",
    ],
  },
  hours: {
    summary: 'The caller asked about Saturday hours and water testing. No follow-up is needed.',
    turns: [
      'Pool supplies, how can I help?',
      'Is the counter open on Saturday, and can you test a water sample?',
      'Yes to both, from eight until one. Bring about a pint in a clean bottle.',
      'Thanks, see you then.',
    ],
  },
  backOrder: {
    summary:
      'Called to say that the back-ordered robotic cleaner has arrived. The customer wants it sent with the next regular delivery.',
    turns: [
      "Hello, it's the pool supplies desk. The robotic cleaner you were waiting for has come in.",
      'Oh good, that is sooner than you thought.',
      'Shall I send it today, or with your regular delivery?',
      'With the regular delivery is fine.',
      "I'll add it to that. Have a good day.",
    ],
  },
  quoteFollowUp: {
    summary:
      "<p>Followed up on last week's quote.</p><ul><li>The price is acceptable</li><li>It needs approval at next week's budget meeting</li><li>The price is held for 30 days</li></ul>",
    turns: [
      "Hello, I'm calling about the quote we sent last week. Did it reach you?",
      "It did. The price looks fine, but it has to go to next week's budget meeting.",
      "No rush. I'll hold the price for thirty days.",
      'Thanks. Try me again the day after the meeting.',
    ],
  },
  warranty: {
    summary:
      '**Warranty claim:** a filter tank cracked after 14 months.\n\nTransferred to technical help, who confirmed the cover. The customer will email photos of the crack and the serial plate. A new tank ships once they arrive.',
    turns: [
      'Sales, good morning.',
      'The filter tank we bought last year has cracked along the seam.',
      "That sounds like a warranty claim. I'll put you through to technical help.",
      "Thanks, I'll hold.",
      'Technical help here. It is fourteen months old, so it is covered. Can you email photos of the crack and the serial plate?',
      "Yes, you'll have them within the hour.",
      'Then a new tank ships today. Keep the pump off until it is fitted.',
    ],
  },
};
